// Contexts, wrappers and the settings of a stream.
import { isatty } from 'node:tty';
import { PhpArray, asArray, bool, findClass, isArray, str, toInt, warning, wrongType } from '../../../core.js';
import type { Mixed, Value } from '../../../core.js';
import { realpath } from '../filesystem/status.js';
import { Channel } from '../network/channel.js';
import { StreamContext, defaultContext } from './context.js';
import { BUILT_IN_WRAPPERS, REMOTE_WRAPPERS, searchIncludePath } from './open.js';
import { Stream, withStream } from './stream.js';
import { schemeOf, userWrappers } from './user-wrapper.js';

function contextOf(caller: string, subject: Value): StreamContext | undefined {
  if (subject instanceof Stream) return (subject.context ??= new StreamContext()) as StreamContext;
  return subject instanceof StreamContext ? subject : wrongType(caller, 1, 'context', 'resource', subject);
}

export function stream_context_create(options: Value = null): Mixed {
  return new StreamContext().merge(options);
}

export function stream_context_get_default(options: Value = null): Mixed {
  return defaultContext().merge(options);
}

export function stream_context_set_default(options: Value): Mixed {
  return defaultContext().merge(options);
}

export function stream_context_get_options(stream_or_context: Value): PhpArray | false {
  return contextOf('stream_context_get_options', stream_or_context)?.options.copy() ?? false;
}

export function stream_context_get_params(context: Value): PhpArray {
  return new PhpArray().set('options', stream_context_get_options(context));
}

export function stream_context_set_option(
  context: Value,
  wrapper_or_options: Value,
  option_name: Value = null,
  value: Value = null,
): boolean {
  const target = contextOf('stream_context_set_option', context);
  if (isArray(wrapper_or_options)) target?.merge(wrapper_or_options);
  else target?.options.at(wrapper_or_options).set(option_name, value);
  return Boolean(target);
}

export function stream_context_set_params(context: Value, params: Value): boolean {
  return isArray(params) && stream_context_set_option(context, asArray(params).get('options') ?? []);
}

export function stream_get_wrappers(): PhpArray {
  const all = new Set([...BUILT_IN_WRAPPERS, ...userWrappers().keys()]);
  return PhpArray.list([...all].filter((scheme) => userWrappers().get(scheme) !== null));
}

export function stream_get_transports(): PhpArray {
  return PhpArray.list(['tcp', 'unix', 'ssl', 'tls', 'tlsv1.2', 'tlsv1.3']);
}

export function stream_wrapper_register(protocol: Value, name: Value): boolean {
  const [scheme, cls] = [str(protocol).toLowerCase(), findClass(str(name))];
  const taken = stream_get_wrappers().values().includes(scheme);
  if (cls && !taken && scheme !== 'file') userWrappers().set(scheme, cls);
  else if (cls) warning(`stream_wrapper_register(): Protocol ${scheme}:// is already defined.`);
  else warning(`stream_wrapper_register(): class '${str(name)}' is undefined`);
  return cls !== undefined && userWrappers().get(scheme) === cls && !taken;
}

export function stream_register_wrapper(protocol: Value, name: Value): boolean {
  return stream_wrapper_register(protocol, name);
}

export function stream_wrapper_unregister(protocol: Value): boolean {
  const known = stream_get_wrappers().values().includes(str(protocol));
  if (known) userWrappers().set(str(protocol), null);
  else warning(`stream_wrapper_unregister(): Unable to unregister ${str(protocol)}://`);
  return known;
}

export function stream_wrapper_restore(protocol: Value): boolean {
  const builtIn = BUILT_IN_WRAPPERS.includes(str(protocol));
  if (builtIn) userWrappers().delete(str(protocol));
  else warning(`stream_wrapper_restore(): ${str(protocol)}:// never existed, nothing to restore`);
  return builtIn;
}

export function stream_is_local(stream: Value): boolean {
  return !REMOTE_WRAPPERS.includes(schemeOf(stream instanceof Stream ? (stream.uri ?? '') : str(stream)) ?? 'file');
}

export function stream_resolve_include_path(filename: Value): string | false {
  const found = searchIncludePath(str(filename));
  return found !== undefined && realpath(found);
}

export function stream_supports_lock(stream: Value): boolean {
  return withStream('stream_supports_lock', stream, ({ device }) => device.descriptor !== undefined);
}

/** @since 7.2 */
export function stream_isatty(stream: Value): boolean {
  return withStream('stream_isatty', stream, ({ device, uri }) =>
    isatty(device.descriptor ?? (uri === 'php://stdout' ? 1 : -1)),
  );
}

export function stream_set_timeout(stream: Value, seconds: Value, microseconds: Value = 0): boolean {
  return withStream('stream_set_timeout', stream, ({ device }) => {
    if (device instanceof Channel) device.timeout = toInt(seconds) * 1000 + toInt(microseconds) / 1000;
    return device instanceof Channel;
  });
}

export function socket_set_timeout(stream: Value, seconds: Value, microseconds: Value = 0): boolean {
  return stream_set_timeout(stream, seconds, microseconds);
}

export function stream_set_blocking(stream: Value, enable: Value): boolean {
  return withStream('stream_set_blocking', stream, ({ device }) => {
    if (device instanceof Channel) device.blocking = bool(enable);
    return true;
  });
}

export function socket_set_blocking(stream: Value, enable: Value): boolean {
  return stream_set_blocking(stream, enable);
}

/** Writes are never buffered, and PHP says so of its own files with -1. */
export function stream_set_write_buffer(stream: Value): number | false {
  return withStream('stream_set_write_buffer', stream, () => -1);
}

export function stream_set_read_buffer(stream: Value): number | false {
  return withStream('stream_set_read_buffer', stream, () => 0);
}

export function stream_set_chunk_size(stream: Value): number | false {
  return withStream('stream_set_chunk_size', stream, () => 8192);
}
