import {
  PhpArray,
  bool,
  callStatic,
  functionNamed,
  int,
  internalBase,
  str,
  toInt,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { time } from '../../../../php/library/index.js';
import { classNamed } from '../../wiring/classes.js';
import { configOf } from '../../wiring/factories.js';
import { appConstant } from '../../wiring/files.js';
import { lang } from '../../wiring/messages.js';
import type { BaseBuilder } from '../builder/builder.js';
import { DatabaseConfig } from '../config.js';
import type { BaseConnection } from '../connection/connection.js';

const NAME = { type: 'VARCHAR', constraint: 255, null: false };
const COLUMNS = {
  id: { type: 'BIGINT', constraint: 20, unsigned: true, auto_increment: true },
  version: NAME,
  class: NAME,
  group: NAME,
  namespace: NAME,
  time: { type: 'INT', constraint: 11, null: false },
  batch: { type: 'INT', constraint: 11, unsigned: true, null: false },
};

export function coloured(text: string, colour: string): string {
  const cli = classNamed('CodeIgniter\\CLI\\CLI');
  return cli ? callStatic(cli, 'color', text, colour) : text;
}

async function rowsOf(builder: BaseBuilder): Promise<PhpArray> {
  const result = await builder.get();
  return result ? result.getResultObject() : new PhpArray();
}

/** The table that says which migrations have run, and in which batch. */
export class MigrationHistory {
  static readonly [internalBase]: boolean = true;

  enabled: Mixed = false;
  table: Mixed = null;
  namespace: Mixed = appConstant('APP_NAMESPACE');
  group: Mixed = null;
  db!: BaseConnection;
  cliMessages: PhpArray = new PhpArray();
  tableChecked: Mixed = false;
  lock: Mixed = false;

  __construct(config: Mixed, db: Value = null): void {
    this.enabled = config.enabled ?? false;
    this.table = config.table ?? 'migrations';
    this.lock = config.lock ?? false;
    this.group = typeof db === 'string' ? db : configOf('Database').defaultGroup;
    this.db = DatabaseConfig.connect(db);
  }

  /** The namespace whose migrations are meant, or `null` for all. */
  setNamespace(namespace: Value): this {
    this.namespace = namespace;
    return this;
  }

  setGroup(group: Value): this {
    this.group = group;
    return this;
  }

  getCliMessages(): PhpArray {
    return this.cliMessages.copy();
  }

  clearCliMessages(): this {
    this.cliMessages = new PhpArray();
    return this;
  }

  async ensureTable(): Promise<void> {
    if (this.tableChecked || (await this.db.tableExists(this.table))) return;
    await DatabaseConfig.forge(this.db).addField(COLUMNS).addPrimaryKey('id').createTable(this.table, true);
    this.tableChecked = true;
  }

  /** The migrations that have run, oldest first. */
  async getHistory(group: Value = 'default'): Promise<PhpArray> {
    const builder = await this.#builder();
    if (bool(group)) builder.where('group', group);
    if (bool(this.namespace)) builder.where('namespace', this.namespace);
    return rowsOf(builder.orderBy('id', 'ASC'));
  }

  async getBatchHistory(batch: Value, order: Value = 'asc'): Promise<PhpArray> {
    return rowsOf((await this.#builder()).where('batch', toInt(batch)).orderBy('id', order));
  }

  async getBatches(): Promise<PhpArray> {
    const rows = await rowsOf((await this.#builder()).select('batch').distinct().orderBy('batch', 'asc'));
    return PhpArray.list(rows.values().map(({ batch }) => int(batch)));
  }

  async getLastBatch(): Promise<number> {
    return int((await rowsOf((await this.#builder()).selectMax('batch'))).get(0)?.batch);
  }

  /** The version of a batch's first migration. A negative batch means the last. */
  getBatchStart(batch: Value): Promise<string> {
    return this.#edge(batch, 'asc');
  }

  getBatchEnd(batch: Value): Promise<string> {
    return this.#edge(batch, 'desc');
  }

  async clearHistory(): Promise<void> {
    if (await this.db.tableExists(this.table)) await this.db.table(this.table).truncate();
  }

  async addHistory(migration: Mixed, batch: Value): Promise<void> {
    const { version, namespace } = migration;
    await this.db
      .table(this.table)
      .insert({ version, class: migration.class, group: this.group, namespace, time: time(), batch });
    this.#announce('Migrations.added', migration);
  }

  async removeHistory(history: Mixed): Promise<void> {
    await this.db.table(this.table).where('id', history.id).delete();
    this.#announce('Migrations.removed', history);
  }

  async #builder(): Promise<BaseBuilder> {
    await this.ensureTable();
    return this.db.table(this.table);
  }

  async #edge(batch: Value, order: string): Promise<string> {
    return str(
      (await this.getBatchHistory(toInt(batch) < 0 ? await this.getLastBatch() : batch, order)).get(0)?.version ?? '0',
    );
  }

  #announce(line: string, entry: Mixed): void {
    if (functionNamed('is_cli')())
      this.cliMessages.push(`\t${coloured(lang(line), 'yellow')}(${entry.namespace}) ${entry.version}_${entry.class}`);
  }
}
