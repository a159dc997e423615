// `CI_DB_mysqli_driver` and its like: the release's builder on one backend.
import { describe, type Fallible, type Mixed, type PhpClass, type Value } from '../../../php/core.js';
import type { Flags } from '../../versions.js';
import { CI_DB_active_record } from './active-record/active-record.js';
import { BACKENDS, type Backend } from './backends.js';
import { CI_DB_query_builder } from './builder/builder.js';
import { BACKEND } from './driver/settings.js';
import type { CI_DB_result } from './result.js';

class OldDatabase extends CI_DB_active_record {
  static {
    describe(this, { name: 'CI_DB' });
  }
}

/** What `$this->db` is. */
export class CI_DB extends CI_DB_query_builder {
  // The names that only Active Record has.
  declare getwhere: (table?: Value, where?: Value, limit?: Value, offset?: Value) => Promise<Fallible<CI_DB_result>>;
  declare orwhere: (key: Value, value?: Value, escape?: Value) => this;
  declare orlike: (field: Value, match?: Value, side?: Value) => this;
  declare orhaving: (key: Value, value?: Value, escape?: Value) => this;
  declare groupby: (by: Value) => this;
  declare orderby: (orderby: Value, direction?: Value) => this;
  declare use_table: (table: Value) => this;

  static override [Symbol.hasInstance](value: Value): boolean {
    return Function.prototype[Symbol.hasInstance].call(this, value) || (this === CI_DB && value instanceof OldDatabase);
  }
}

export function databaseClass(builder: Flags['sqlBuilder']): PhpClass<CI_DB> {
  return builder === 'query-builder' ? CI_DB : (OldDatabase as Mixed);
}

const classes = new Map<string, PhpClass<CI_DB>>();

/** `name` is a key of `BACKENDS`. */
export function driverClass(name: string, builder: Flags['sqlBuilder']): PhpClass<CI_DB> {
  let made = classes.get(name + builder);
  if (made) return made;
  const [dbdriver, subdriver = null] = name.split('_');
  made = class extends (databaseClass(builder) as typeof CI_DB) {
    override dbdriver: Mixed = dbdriver;
    override subdriver: Mixed = subdriver;

    override get [BACKEND](): Backend {
      return BACKENDS[name];
    }
  };
  describe(made, { name: `CI_DB_${name}_driver` });
  classes.set(name + builder, made);
  return made;
}
