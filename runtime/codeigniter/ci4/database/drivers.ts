// The three drivers' classes. Their behaviour is in the base classes, chosen by the connection's engine.
import type { Engine } from '../../../database/index.js';
import { describe, type Mixed } from '../../../php/core.js';
import { BaseBuilder } from './builder/builder.js';
import { BaseConnection } from './connection/connection.js';
import { ENGINE, STOCK, type StockClasses } from './connection/settings.js';
import { Forge } from './forge/forge.js';
import { BasePreparedQuery } from './prepared-query.js';
import { BaseResult } from './result.js';
import { BaseUtils } from './utility.js';

export class MySQLiBuilder extends BaseBuilder {
  static {
    describe(this, { name: 'CodeIgniter\\Database\\MySQLi\\Builder' });
  }
}

export class MySQLiResult extends BaseResult {
  static {
    describe(this, { name: 'CodeIgniter\\Database\\MySQLi\\Result' });
  }
}

export class MySQLiForge extends Forge {
  static {
    describe(this, { name: 'CodeIgniter\\Database\\MySQLi\\Forge' });
  }
}

export class MySQLiUtils extends BaseUtils {
  static {
    describe(this, { name: 'CodeIgniter\\Database\\MySQLi\\Utils' });
  }
}

export class MySQLiPreparedQuery extends BasePreparedQuery {
  static {
    describe(this, { name: 'CodeIgniter\\Database\\MySQLi\\PreparedQuery' });
  }
}

export class MySQLiConnection extends BaseConnection {
  override DBDriver: Mixed = 'MySQLi';
  override escapeChar: Mixed = '`';

  override get [ENGINE](): Engine {
    return 'mysql';
  }

  override get [STOCK](): StockClasses {
    return {
      Connection: MySQLiConnection,
      Builder: MySQLiBuilder,
      Result: MySQLiResult,
      Forge: MySQLiForge,
      Utils: MySQLiUtils,
      PreparedQuery: MySQLiPreparedQuery,
    };
  }

  static {
    describe(this, { name: 'CodeIgniter\\Database\\MySQLi\\Connection' });
  }
}

export class PostgreBuilder extends BaseBuilder {
  static {
    describe(this, { name: 'CodeIgniter\\Database\\Postgre\\Builder' });
  }
}

export class PostgreResult extends BaseResult {
  static {
    describe(this, { name: 'CodeIgniter\\Database\\Postgre\\Result' });
  }
}

export class PostgreForge extends Forge {
  static {
    describe(this, { name: 'CodeIgniter\\Database\\Postgre\\Forge' });
  }
}

export class PostgreUtils extends BaseUtils {
  static {
    describe(this, { name: 'CodeIgniter\\Database\\Postgre\\Utils' });
  }
}

export class PostgrePreparedQuery extends BasePreparedQuery {
  static {
    describe(this, { name: 'CodeIgniter\\Database\\Postgre\\PreparedQuery' });
  }
}

export class PostgreConnection extends BaseConnection {
  override DBDriver: Mixed = 'Postgre';
  override escapeChar: Mixed = '"';

  override get [ENGINE](): Engine {
    return 'postgres';
  }

  override get [STOCK](): StockClasses {
    return {
      Connection: PostgreConnection,
      Builder: PostgreBuilder,
      Result: PostgreResult,
      Forge: PostgreForge,
      Utils: PostgreUtils,
      PreparedQuery: PostgrePreparedQuery,
    };
  }

  static {
    describe(this, { name: 'CodeIgniter\\Database\\Postgre\\Connection' });
  }
}

export class SQLite3Builder extends BaseBuilder {
  static {
    describe(this, { name: 'CodeIgniter\\Database\\SQLite3\\Builder' });
  }
}

export class SQLite3Result extends BaseResult {
  static {
    describe(this, { name: 'CodeIgniter\\Database\\SQLite3\\Result' });
  }
}

export class SQLite3Forge extends Forge {
  static {
    describe(this, { name: 'CodeIgniter\\Database\\SQLite3\\Forge' });
  }
}

export class SQLite3Utils extends BaseUtils {
  static {
    describe(this, { name: 'CodeIgniter\\Database\\SQLite3\\Utils' });
  }
}

export class SQLite3PreparedQuery extends BasePreparedQuery {
  static {
    describe(this, { name: 'CodeIgniter\\Database\\SQLite3\\PreparedQuery' });
  }
}

export class SQLite3Connection extends BaseConnection {
  override DBDriver: Mixed = 'SQLite3';
  override escapeChar: Mixed = '`';

  override get [ENGINE](): Engine {
    return 'sqlite';
  }

  override get [STOCK](): StockClasses {
    return {
      Connection: SQLite3Connection,
      Builder: SQLite3Builder,
      Result: SQLite3Result,
      Forge: SQLite3Forge,
      Utils: SQLite3Utils,
      PreparedQuery: SQLite3PreparedQuery,
    };
  }

  static {
    describe(this, { name: 'CodeIgniter\\Database\\SQLite3\\Connection' });
  }
}
