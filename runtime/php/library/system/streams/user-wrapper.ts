// Streams behind a class that the app registered with `stream_wrapper_register`.
import {
  PhpArray,
  applyFunction,
  asArray,
  bool,
  className,
  declaredMethod,
  defineProp,
  instantiate,
} from '../../../core.js';
import { fromBytes, isArray, now, perRequest, ref, str, toBytes, toInt } from '../../../core.js';
import type { Mixed, PhpClass, Value } from '../../../core.js';
import { wrapperError } from '../filesystem/failures.js';
import { statArray, statusFrom, type Status } from '../filesystem/stat-array.js';
import { NOTHING, Stream, type Device } from './stream.js';

/** By protocol. `null` is a built-in wrapper that was unregistered. */
export const userWrappers: () => Map<string, PhpClass | null> = perRequest(() => new Map());

export function schemeOf(path: string): string | undefined {
  if (!path.includes(':')) return undefined;
  return (/^([a-z][a-z\d+.-]+):\/\//i.exec(path) ?? /^(data):/.exec(path))?.[1].toLowerCase();
}

export class UserWrapper {
  readonly #object: object;

  constructor(cls: PhpClass, context: Value) {
    this.#object = instantiate(cls);
    defineProp(this.#object, 'context', context);
    this.call('__construct');
  }

  /** A new object of the class that is registered for this path, if one is. */
  static for(path: string, context: Value = null): UserWrapper | undefined {
    const scheme = schemeOf(path);
    const cls = scheme && userWrappers().get(scheme);
    return cls ? new UserWrapper(cls, context) : undefined;
  }

  /** `false` if the class lacks the method. */
  call(name: string, ...args: Mixed[]): Mixed {
    const method = declaredMethod(this.#object, name);
    return method ? now(applyFunction(method, this.#object, args)) : false;
  }

  status(method: string, ...args: Mixed[]): Status | undefined {
    const result = this.call(method, ...args);
    return isArray(result) ? statusFrom((field) => toInt(asArray(result).get(field))) : undefined;
  }

  open(path: string, mode: string): Stream {
    if (!bool(this.call('stream_open', path, mode, 0, ref(null)))) {
      throw wrapperError(`"${className(this.#object)}::stream_open" call failed`);
    }
    let [ended, written] = [false, false];
    const device: Device = {
      type: 'user-space',
      wrapper: 'user-space',
      read: (): Buffer => {
        if (ended) return NOTHING;
        const chunk = toBytes(str(this.call('stream_read', 8192)));
        ended = bool(this.call('stream_eof'));
        return chunk;
      },
      write: (bytes: Buffer): number => {
        written = true;
        return Math.min(bytes.length, toInt(this.call('stream_write', fromBytes(bytes))));
      },
      seek: (offset: number, whence: number): number | false => {
        ended = false;
        return bool(this.call('stream_seek', offset, whence)) && toInt(this.call('stream_tell'));
      },
      atEnd: (): boolean => ended || bool(this.call('stream_eof')),
      truncate: (size: number): boolean => bool(this.call('stream_truncate', size)),
      stat: (): PhpArray | false => {
        const status = this.status('stream_stat');
        return status ? statArray(status) : false;
      },
      flush: (): boolean => bool(this.call('stream_flush')),
      metadata: (): Record<string, Mixed> => ({ wrapper_data: this.#object }),
      close: (): void => {
        if (written) this.call('stream_flush');
        this.call('stream_close');
      },
    };
    return new Stream(device, mode, path);
  }

  names(path: string): string[] {
    if (!bool(this.call('dir_opendir', path, 0)))
      throw wrapperError(`"${className(this.#object)}::dir_opendir" call failed`);
    const names: string[] = [];
    for (let name = this.call('dir_readdir'); name !== false; name = this.call('dir_readdir')) names.push(str(name));
    this.call('dir_closedir');
    return names;
  }
}
