// Stream filters: attaching them, and the app's own.
import { PhpArray, Resource, applyFunction, declaredMethod, defineProp, findClass, fromBytes } from '../../../core.js';
import { instantiate, now, perRequest, ref, str, toBytes, toInt, toObject, warning } from '../../../core.js';
import type { Mixed, Ref, Value } from '../../../core.js';
import { STREAM_FILTER_READ, STREAM_FILTER_WRITE } from './constants.js';
import { CONVERSIONS, conversionNamed } from './conversions.js';
import { NOTHING, withStream, type Filter, type Stream } from './stream.js';

export const PSFS_ERR_FATAL: number = 0;
export const PSFS_FEED_ME: number = 1;
export const PSFS_PASS_ON: number = 2;

export class php_user_filter {
  filtername: Mixed = '';
  params: Mixed = '';
  stream: Mixed = null;

  filter(_in: Value, _out: Value, _consumed: Ref, _closing: Value): Mixed {
    return PSFS_ERR_FATAL;
  }

  onCreate(): Mixed {
    return true;
  }

  onClose(): Mixed {
    return null;
  }
}

class Brigade extends Resource {
  constructor(readonly buckets: string[]) {
    super('userfilter.bucket brigade');
  }
}

class Attached extends Resource {
  constructor(readonly detach: () => void) {
    super('stream filter');
  }
}

/** The names of the app's classes, by the filter's name, which may end in `.*`. */
const registered = perRequest(() => new Map<string, string>());

function userFilter(name: string, stream: Stream, params: Value): Filter | undefined {
  const pattern = [...registered().keys()].find((one) => one.endsWith('.*') && name.startsWith(one.slice(0, -1)));
  const cls = findClass(registered().get(name) ?? registered().get(pattern ?? '') ?? '');
  if (!cls) return undefined;
  const object = instantiate(cls) as object;
  const call = (method: string, ...args: Mixed[]): Mixed => {
    const declared = declaredMethod(object, method);
    return declared && now(applyFunction(declared, object, args));
  };
  defineProp(object, 'filtername', name);
  defineProp(object, 'params', params ?? '');
  if (call('onCreate') === false) return undefined;
  defineProp(object, 'stream', stream);
  return (bytes: Buffer, closing: boolean): Buffer => {
    const [input, output] = [new Brigade(bytes.length ? [fromBytes(bytes)] : []), new Brigade([])];
    const status = call('filter', input, output, ref(0), closing);
    if (closing) call('onClose');
    return status === PSFS_PASS_ON ? Buffer.concat(output.buckets.map(toBytes)) : NOTHING;
  };
}

function attach(caller: string, subject: Value, name: string, mode: number, params: Value): Mixed {
  return withStream(caller, subject, (stream) => {
    const implied =
      (/[r+]/.test(stream.mode) ? STREAM_FILTER_READ : 0) | (/[waxc+]/.test(stream.mode) ? STREAM_FILTER_WRITE : 0);
    let attached: Attached | false = false;
    for (const direction of ['read', 'write'] as const) {
      if (!((mode || implied) & (direction === 'read' ? STREAM_FILTER_READ : STREAM_FILTER_WRITE))) continue;
      // PHP's own filters take settings, such as a line length, that these do not.
      const filter = userFilter(name, stream, params) ?? (params == null ? conversionNamed(name) : undefined);
      if (!filter) {
        warning(`${caller}(): Unable to create or locate filter "${name}"`);
        return false;
      }
      attached = new Attached(stream.addFilter(filter, direction, caller === 'stream_filter_prepend'));
    }
    return attached;
  });
}

export function stream_filter_append(stream: Value, filter_name: Value, mode: Value = 0, params: Value = null): Mixed {
  return attach('stream_filter_append', stream, str(filter_name), toInt(mode), params);
}

export function stream_filter_prepend(stream: Value, filter_name: Value, mode: Value = 0, params: Value = null): Mixed {
  return attach('stream_filter_prepend', stream, str(filter_name), toInt(mode), params);
}

/** @prints */
export function stream_filter_remove(stream_filter: Value): boolean {
  if (!(stream_filter instanceof Attached) || stream_filter.closed) return false;
  stream_filter.detach();
  return (stream_filter.closed = true);
}

export function stream_filter_register(filter_name: Value, name: Value): boolean {
  if (registered().has(str(filter_name))) return false;
  registered().set(str(filter_name), str(name));
  return true;
}

export function stream_get_filters(): PhpArray {
  return PhpArray.list(['convert.iconv.*', ...Object.keys(CONVERSIONS), ...registered().keys()]);
}

export function stream_bucket_new(_stream: Value, buffer: Value): Mixed {
  return toObject({ data: str(buffer), datalen: toBytes(str(buffer)).length });
}

export function stream_bucket_make_writeable(brigade: Mixed): Mixed {
  return brigade.buckets.length ? stream_bucket_new(null, brigade.buckets.shift()) : null;
}

export function stream_bucket_append(brigade: Mixed, bucket: Mixed): void {
  brigade.buckets.push(str(bucket.data));
}

export function stream_bucket_prepend(brigade: Mixed, bucket: Mixed): void {
  brigade.buckets.unshift(str(bucket.data));
}
