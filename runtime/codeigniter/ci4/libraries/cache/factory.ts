import {
  PhpArray,
  arr,
  bool,
  caught,
  className,
  describe,
  drive,
  empty,
  issetProp,
  peek,
  peekProp,
  str,
  type MaybePromise,
  type Mixed,
  type Steps,
  type Value,
} from '../../../../php/core.js';
import { BaseConfig } from '../../config/base-config.js';
import { CriticalError } from '../../exceptions/framework.js';
import { newNamed } from '../../wiring/classes.js';
import { appConstant } from '../../wiring/files.js';
import { log_message } from '../../wiring/messages.js';
import { BaseCacheHandler, CacheException, DummyCacheHandler, type CacheInterface } from './handler.js';

export class CacheConfig extends BaseConfig {
  handler: Mixed = 'file';
  backupHandler: Mixed = 'dummy';
  prefix: Mixed = '';
  ttl: Mixed = 60;
  reservedCharacters: Mixed = BaseCacheHandler.RESERVED_CHARACTERS;
  file: Mixed = arr({ storePath: `${appConstant('WRITEPATH')}cache/`, mode: 0o640 });
  redis: Mixed = arr({ host: '127.0.0.1', password: null, port: 6379, timeout: 0, database: 0 });
  validHandlers: Mixed = PhpArray.fromEntries(
    ['Dummy', 'File', 'Predis', 'Redis'].map((name) => [
      name.toLowerCase(),
      `CodeIgniter\\Cache\\Handlers\\${name}Handler`,
    ]),
  );
  cacheQueryString: Mixed = false;
  cacheStatusCodes: Mixed = new PhpArray();

  static {
    describe(this, { name: 'Config\\Cache' });
  }
}

function* firstWorking(config: Mixed, wanted: Value, backup: Value): Steps<CacheInterface> {
  const classes = [wanted, backup].map((name) => peek(config.validHandlers, name));
  if (classes.includes(null)) throw CacheException.forHandlerNotFound();
  let store: Mixed;
  for (const name of [...classes, className(DummyCacheHandler)]) {
    store = yield newNamed(name, config);
    if (bool(yield store.isSupported())) break;
    log_message('warning', `Cache: ${name} is not available here, so the next handler is used.`);
  }
  try {
    yield store.initialize();
    return store;
  } catch (error) {
    log_message('critical', `${caught(error, CriticalError).getMessage()} Resorting to using ${str(backup)} handler.`);
    return yield* firstWorking(config, backup, 'dummy');
  }
}

export class CacheFactory {
  /** The configured store, or the backup if that cannot be used. */
  static getHandler(config: Mixed, handler: Value = null, backup: Value = null): MaybePromise<CacheInterface> {
    if (empty(peekProp(config, 'validHandlers'))) throw CacheException.forInvalidHandlers();
    if (!issetProp(config, 'handler') || !issetProp(config, 'backupHandler')) throw CacheException.forNoBackup();
    return drive(firstWorking(config, handler ?? config.handler, backup ?? config.backupHandler));
  }

  static {
    describe(this, { name: 'CodeIgniter\\Cache\\CacheFactory' });
  }
}
