// `CI_DB_mysqli_driver` and its like: the release's builder on one backend.
import {
  describe,
  internalBase,
  lineage,
  type Fallible,
  type Mixed,
  type PhpClass,
  type Value,
} from '../../../php/core.js';
import { flags, type Flags } from '../../versions.js';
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

const oldDrivers = new Map<string, PhpClass<CI_DB>>();

function oldDriver(name: string): PhpClass<CI_DB> {
  if (!oldDrivers.has(name)) {
    const made = class extends OldDatabase {
      override get [BACKEND](): Backend {
        return BACKENDS[name];
      }
    };
    describe(made, { name: `CI_DB_${name}_driver` });
    oldDrivers.set(name, made as Mixed);
  }
  return oldDrivers.get(name)!;
}

/** What the drivers that an app can extend share. */
class NamedDriver extends CI_DB {
  static override readonly [internalBase]: boolean = true;

  constructor() {
    // An import cannot depend on the release, so a 1.x or 2.x app's subclass is moved onto Active Record here.
    if (flags().sqlBuilder === 'active-record')
      return Reflect.construct(moveToActiveRecord(new.target), [], new.target);
    super();
  }
}

function moveToActiveRecord(cls: PhpClass): PhpClass {
  const chain = lineage(cls);
  const at = chain.indexOf(NamedDriver);
  const old = oldDriver(Object.keys(DRIVERS).find((name) => DRIVERS[name] === chain[at - 1])!);
  if (at > 1) Object.setPrototypeOf(Object.setPrototypeOf(chain[at - 2], old).prototype, old.prototype);
  return old;
}

export class CI_DB_mysql_driver extends NamedDriver {
  override get [BACKEND](): Backend {
    return BACKENDS.mysql;
  }
}

export class CI_DB_mysqli_driver extends NamedDriver {
  override get [BACKEND](): Backend {
    return BACKENDS.mysqli;
  }
}

export class CI_DB_postgre_driver extends NamedDriver {
  override get [BACKEND](): Backend {
    return BACKENDS.postgre;
  }
}

export class CI_DB_sqlite_driver extends NamedDriver {
  override get [BACKEND](): Backend {
    return BACKENDS.sqlite;
  }
}

export class CI_DB_sqlite3_driver extends NamedDriver {
  override get [BACKEND](): Backend {
    return BACKENDS.sqlite3;
  }
}

export class CI_DB_pdo_mysql_driver extends NamedDriver {
  override get [BACKEND](): Backend {
    return BACKENDS.pdo_mysql;
  }
}

export class CI_DB_pdo_pgsql_driver extends NamedDriver {
  override get [BACKEND](): Backend {
    return BACKENDS.pdo_pgsql;
  }
}

export class CI_DB_pdo_sqlite_driver extends NamedDriver {
  override get [BACKEND](): Backend {
    return BACKENDS.pdo_sqlite;
  }
}

const DRIVERS: Readonly<Record<string, PhpClass<CI_DB>>> = {
  mysql: CI_DB_mysql_driver,
  mysqli: CI_DB_mysqli_driver,
  postgre: CI_DB_postgre_driver,
  sqlite: CI_DB_sqlite_driver,
  sqlite3: CI_DB_sqlite3_driver,
  pdo_mysql: CI_DB_pdo_mysql_driver,
  pdo_pgsql: CI_DB_pdo_pgsql_driver,
  pdo_sqlite: CI_DB_pdo_sqlite_driver,
};

/** `name` is a key of `BACKENDS`. */
export function driverClass(name: string, builder: Flags['sqlBuilder']): PhpClass<CI_DB> {
  return builder === 'query-builder' ? DRIVERS[name] : oldDriver(name);
}
