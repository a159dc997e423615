import { describe, type Mixed, type Value } from '../../../../core.js';
import { StandardFormats } from './formats.js';

export abstract class DateTimeInterface extends StandardFormats {
  abstract format(format: Value): string;
  abstract getTimezone(): Mixed;
  abstract getOffset(): number;
  abstract getTimestamp(): number;
  abstract diff(targetObject: Value, absolute?: Value): Mixed;

  static {
    describe(this, { kind: 'interface' });
  }
}
