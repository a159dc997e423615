import { clone, describe, now, type Mixed, type Value } from '../../../../core.js';
import type { Instant } from '../instant.js';
import { DateBase, become, family } from './date-base.js';
import { DateTimeInterface } from './date-interface.js';
import { held } from './state.js';

export class DateTime extends DateBase {
  /** A changeable copy of a `DateTimeImmutable`. */
  static createFromImmutable(object: Value): Mixed {
    return super.createFromInterface(object);
  }

  get [family](): string {
    return 'DateTime';
  }

  [become](at: Instant): this {
    this[held] = at;
    return this;
  }

  static {
    describe(this, { implements: [DateTimeInterface] });
  }
}

/** @since 5.5 */
export class DateTimeImmutable extends DateBase {
  /** An unchangeable copy of a `DateTime`. */
  static createFromMutable(object: Value): Mixed {
    return super.createFromInterface(object);
  }

  get [family](): string {
    return 'DateTimeImmutable';
  }

  [become](at: Instant): this {
    const next = this.constructor === DateTimeImmutable ? (new DateTimeImmutable() as this) : now(clone(this));
    next[held] = at;
    return next;
  }

  static {
    describe(this, { implements: [DateTimeInterface] });
  }
}
