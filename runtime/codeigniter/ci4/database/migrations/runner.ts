import { basename } from 'node:path';
import {
  PhpArray,
  Ref,
  bool,
  caught,
  compareBytes,
  create,
  declaredClass,
  declaredMethod,
  describe,
  str,
  toArray,
  toInt,
  toObject,
  visibleProperties,
} from '../../../../php/core.js';
import type { Mixed, Value } from '../../../../php/core.js';
import { preg_match, time } from '../../../../php/library/index.js';
import { Events } from '../../events/events.js';
import { ConfigException, FrameworkRuntimeException } from '../../exceptions/framework.js';
import { appConstant, existingFile, filesBelow, includeOnce } from '../../wiring/files.js';
import { exception, lang } from '../../wiring/messages.js';
import { serviceNow } from '../../wiring/services.js';
import { DatabaseConfig } from '../config.js';
import { DatabaseException } from '../exceptions.js';
import { MigrationHistory, coloured } from './history.js';

const LOCK_COLUMNS = {
  id: { type: 'BIGINT', auto_increment: true },
  lock_name: { type: 'VARCHAR', constraint: 255, null: false, unique: true },
  acquired_at: { type: 'INTEGER', null: false },
};
const LOCK = { lock_name: 'migration_process' };

/** Finds migrations, and runs them forwards or backwards. */
export class MigrationRunner extends MigrationHistory {
  name: Mixed = null;
  regex: Mixed = '/\\A(\\d{4}[_-]?\\d{2}[_-]?\\d{2}[_-]?\\d{6})_(\\w+)\\z/';
  silent: Mixed = false;
  path: Mixed = null;
  groupFilter: Mixed = null;
  groupSkip: Mixed = false;

  /** Runs every migration that has not run yet, as one batch. */
  latest(group: Value = null): Promise<boolean> {
    return this.#exclusively(group, async () => {
      const pending = this.findMigrations();
      if (!pending.size) return true;
      for (const entry of (await this.getHistory(str(group))).values()) pending.delete(this.getObjectUid(entry));
      const batch = (await this.getLastBatch()) + 1;
      for (const migration of pending.values()) {
        if (!(await this.migrate('up', migration)))
          return (await this.#regress(-1), this.#fail(lang('Migrations.generalFault')));
        if (!this.groupSkip) await this.addHistory(migration, batch);
        this.groupSkip = false;
      }
      return this.#finish('latest');
    });
  }

  /** Undoes the batches after `targetBatch`. A negative one counts back from the last. */
  regress(targetBatch: Value = 0, _group: Value = null): Promise<boolean> {
    return this.#exclusively(null, () => this.#regress(toInt(targetBatch)));
  }

  /** Runs one file's migration, or undoes it if it has run. */
  force(path: Value, namespace: Value, group: Value = null): Promise<boolean> {
    return this.#exclusively(group, async () => {
      const migration = this.migrationFromFile(path, namespace);
      if (!migration) return this.#fail(lang('Migrations.notFound'));
      const history = await this.setNamespace(migration.namespace).getHistory(this.group);
      const entry = history.values().find((row) => this.getObjectUid(row) === migration.uid);
      const done = (await this.migrate(entry ? 'down' : 'up', migration)) && (entry || !this.groupSkip);
      this.groupSkip = false;
      if (!done) return this.#fail(lang('Migrations.generalFault'));
      await (entry ? this.removeHistory(entry) : this.addHistory(migration, (await this.getLastBatch()) + 1));
      return true;
    });
  }

  /** The migrations of the chosen namespace, or of all, in the order in which they run. */
  findMigrations(): PhpArray {
    const namespaces = bool(this.namespace) ? [this.namespace] : serviceNow('autoloader').getNamespace().keys();
    const searched = namespaces.filter(
      (name: string) => name !== 'Tests\\Support' || appConstant('ENVIRONMENT') === 'testing',
    );
    const found: Mixed[] = searched.flatMap((name: string) => this.findNamespaceMigrations(name).values());
    return PhpArray.fromEntries(
      found.sort((left, right) => compareBytes(left.uid, right.uid)).map((migration) => [migration.uid, migration]),
    );
  }

  findNamespaceMigrations(namespace: Value): PhpArray {
    const files = bool(this.path)
      ? filesBelow(this.path)
      : toArray(serviceNow('locator').listNamespaceFiles(namespace, '/Database/Migrations/')).values();
    return PhpArray.list(files.map((file) => this.migrationFromFile(file, namespace)).filter(Boolean));
  }

  migrationFromFile(path: Value, namespace: Value): Mixed {
    const file = basename(str(path), '.php');
    if (!str(path).endsWith('.php') || !preg_match(this.regex, file)) return false;
    const migration = toObject({
      version: this.getMigrationNumber(file),
      name: this.getMigrationName(file),
      path,
      class: serviceNow('locator').getClassname(path),
      namespace,
    });
    migration.uid = this.getObjectUid(migration);
    return migration;
  }

  getMigrationNumber(migration: Value): string {
    return this.#partOfName(migration, 1) ?? '0';
  }

  getMigrationName(migration: Value): string {
    return this.#partOfName(migration, 2) ?? '';
  }

  /** What identifies a migration, or its row in the history. */
  getObjectUid(object: Mixed): string {
    return str(object.version).replace(/\D/g, '') + str(object.class);
  }

  setName(name: Value): this {
    this.name = name;
    return this;
  }

  /** While on, a failure gives `false` and a message instead of an exception. */
  setSilent(silent: Value): this {
    this.silent = bool(silent);
    return this;
  }

  async migrate(direction: Value, migration: Mixed): Promise<boolean> {
    await includeOnce(existingFile(migration.path) ?? migration.path);
    this.setName(migration.name);
    const cls = declaredClass(migration.class);
    if (!cls) return this.#fail(lang('Migrations.classNotFound').replace('%s', () => migration.class));
    const instance = await create(cls, DatabaseConfig.forge(this.db));
    const group = instance.getDBGroup() ?? this.group;
    const forTests = group === 'tests' && this.groupFilter !== 'tests' && appConstant('ENVIRONMENT') !== 'testing';
    if (forTests || (direction === 'up' && this.groupFilter !== null && this.groupFilter !== group))
      return (this.groupSkip = true);
    const method = declaredMethod(instance, str(direction));
    if (!method) return this.#fail(lang('Migrations.missingMethod').replace('%s', direction));
    await method.call(instance);
    return true;
  }

  #partOfName(name: Value, part: number): string | null {
    const parts = new Ref<Mixed>(null);
    return preg_match(this.regex, name, parts) ? parts.value.get(part) : null;
  }

  async #regress(wanted: number): Promise<boolean> {
    const batches: number[] = (await this.getBatches()).values();
    const target = wanted < 0 ? (batches.at(wanted - 1) ?? 0) : wanted;
    if (!batches.length && target === 0) return true;
    if (target !== 0 && !batches.includes(target)) return this.#fail(lang('Migrations.batchNotFound') + target);
    const { namespace } = this;
    const all = this.setNamespace(null).findMigrations();
    const entries: Mixed[] = [];
    for (const batch of batches.filter((number) => number > target).reverse())
      entries.push(...(await this.getBatchHistory(batch, 'desc')).values());
    const lost = entries.find((entry) => !all.has(this.getObjectUid(entry)));
    if (lost) return this.#fail(`${lang('Migrations.gap')} ${lost.version}`);
    for (const entry of entries) {
      if (!(await this.migrate('down', all.get(this.getObjectUid(entry)))))
        return this.#fail(lang('Migrations.generalFault'));
      await this.removeHistory(entry);
    }
    await this.#finish('regress');
    this.namespace = namespace;
    return true;
  }

  async #exclusively(group: Value, work: () => Promise<boolean>): Promise<boolean> {
    if (!bool(this.enabled)) throw ConfigException.forDisabledMigrations();
    await this.ensureTable();
    if (group !== null) this.groupFilter = this.group = group;
    if (!this.lock) return work();
    const table = `${this.table}_lock`;
    await DatabaseConfig.forge(this.db).addField(LOCK_COLUMNS).addPrimaryKey('id').createTable(table, true);
    if (
      await this.db
        .table(table)
        .insert({ ...LOCK, acquired_at: time() })
        .catch((error: unknown) => !caught(error, DatabaseException))
    ) {
      return work().finally(() => this.db.table(table).delete(LOCK));
    }
    this.cliMessages.push(`\t${coloured(lang('Migrations.locked'), 'yellow')}`);
    return true;
  }

  async #finish(method: string): Promise<true> {
    await Events.trigger('migrate', visibleProperties(this).set('method', method));
    return true;
  }

  #fail(message: string): false {
    if (!this.silent) throw exception(FrameworkRuntimeException, message);
    this.cliMessages.push(`\t${coloured(message, 'red')}`);
    return false;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Database\\MigrationRunner' });
  }
}
