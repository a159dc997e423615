import {
  bool,
  callStatic,
  describe,
  functionNamed,
  perRequest,
  str,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { classNamed, newNamed } from '../../wiring/classes.js';
import { appConstant, existingFile, includeOnce } from '../../wiring/files.js';
import { DatabaseConfig } from '../config.js';
import type { BaseConnection } from '../connection/connection.js';
import { invalidArgument } from '../exceptions.js';
import type { Forge } from '../forge/forge.js';

const faker = perRequest((): Mixed => (classNamed('Faker\\Factory') ? callStatic('Faker\\Factory', 'create') : null));

/** Fills tables with rows. */
export class Seeder {
  DBGroup: Mixed = null;
  seedPath: Mixed = null;
  config: Mixed = null;
  db!: BaseConnection;
  forge!: Forge;
  silent: Mixed = false;

  __construct(config: Mixed, db: Mixed = null): void {
    this.setPath(`${str(config.filesPath ?? `${appConstant('APPPATH')}Database`).replace(/[\\/]+$/, '')}/Seeds`);
    this.config = config;
    this.db = DatabaseConfig.connect(this.DBGroup ?? db ?? config.defaultGroup);
    this.forge = DatabaseConfig.forge(this.db);
  }

  /** Faker's generator, if the app has that package. */
  static faker(): MaybePromise<Mixed> {
    return faker();
  }

  /** Runs another seeder, named by its class or by its file in the seeds folder. */
  async call(name: Value): Promise<void> {
    let cls = str(name).trim();
    if (cls === '') throw invalidArgument('No seeder was specified.');
    if (!cls.includes('\\')) {
      const path = `${this.seedPath}${cls.replace('.php', '')}.php`;
      const file = existingFile(path);
      if (!file) throw invalidArgument(`The specified seeder is not a valid file: ${path}`);
      await includeOnce(file);
      const namespaced = `${appConstant('APP_NAMESPACE')}\\Database\\Seeds\\${cls}`;
      if (classNamed(namespaced) || !classNamed(cls)) cls = namespaced;
    }
    const seeder: Seeder = await newNamed(cls, this.config, this.db);
    await seeder.setSilent(this.silent).run();
    if (functionNamed('is_cli')() && !this.silent)
      await callStatic(classNamed('CodeIgniter\\CLI\\CLI'), 'write', `Seeded: ${cls}`, 'green');
  }

  setPath(path: Value): this {
    this.seedPath = `${str(path).replace(/[\\/]+$/, '')}/`;
    return this;
  }

  setSilent(silent: Value): this {
    this.silent = bool(silent);
    return this;
  }

  /** An app's seeder does its work here. */
  run(): MaybePromise<Mixed> {}

  static {
    describe(this, {
      name: 'CodeIgniter\\Database\\Seeder',
      protected: ['DBGroup', 'seedPath', 'config', 'db', 'forge', 'silent'],
    });
  }
}
