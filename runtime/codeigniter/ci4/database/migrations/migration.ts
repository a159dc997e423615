import { describe, type MaybePromise, type Mixed } from '../../../../php/core.js';
import { DatabaseConfig } from '../config.js';
import type { BaseConnection } from '../connection/connection.js';
import type { Forge } from '../forge/forge.js';

/** One change to the schema, and the way back. */
export abstract class Migration {
  DBGroup: Mixed = null;
  db!: BaseConnection;
  forge!: Forge;

  __construct(forge: Mixed = null): void {
    this.forge = this.DBGroup === null && forge ? forge : DatabaseConfig.forge(this.DBGroup);
    this.db = this.forge.getConnection();
  }

  getDBGroup(): string | null {
    return this.DBGroup;
  }

  abstract up(): MaybePromise<Mixed>;
  abstract down(): MaybePromise<Mixed>;

  static {
    describe(this, { name: 'CodeIgniter\\Database\\Migration', abstract: true, protected: ['DBGroup', 'db', 'forge'] });
  }
}
