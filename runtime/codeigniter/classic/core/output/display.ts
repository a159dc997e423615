// Sending the finished page.
import { gunzipSync, gzipSync } from 'node:zlib';
import {
  PhpArray,
  byteLength,
  call,
  classOf,
  findMethod,
  float,
  fromBytes,
  isArray,
  peek,
  quietly,
  str,
  toBytes,
  write,
  type Mixed,
  type Steps,
} from '../../../../php/core.js';
import { header, memory_get_usage, ob_start, round } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { serverText } from '../common.js';
import { isLogged, logProgress, log_message } from '../log.js';
import { coreObject, get_instance } from '../registry.js';
import type { CI_Output } from './output.js';

const acceptsGzip = (): boolean => serverText('HTTP_ACCEPT_ENCODING').includes('gzip');

export function compressed(text: string): string {
  return fromBytes(gzipSync(toBytes(text)));
}

function markEnd(): void {
  const benchmark = coreObject('Benchmark');
  const name = flags().benchmarkMarks === 'single' ? 'code_igniter_end' : 'total_execution_time_end';
  if (!benchmark.marker.has(name)) benchmark.mark(name);
}

function elapsed(): string {
  const name = flags().benchmarkMarks === 'single' ? 'code_igniter' : 'total_execution_time';
  return coreObject('Benchmark').elapsed_time(`${name}_start`, `${name}_end`);
}

function withMeasurements(page: string): string {
  const timed = page.includes('{elapsed_time}') ? page.replaceAll('{elapsed_time}', elapsed()) : page;
  if (!timed.includes('{memory_usage}')) return timed;
  return timed.replaceAll('{memory_usage}', `${str(round(memory_get_usage() / 1024 / 1024, 2))}MB`);
}

function* withProfile(controller: Mixed, page: string, sections: PhpArray): Steps<string> {
  yield controller.load.library('profiler');
  if (sections.size) yield controller.profiler.set_sections(sections);
  const opened = page.replace(/<\/body>.*?<\/html>/gis, '');
  return opened + str(yield controller.profiler.run()) + (opened === page ? '' : '</body></html>');
}

/** A page that 3.x cached with `compress_output` is stored compressed. */
function fromCompressedCache(page: string): string {
  if (!acceptsGzip()) return fromBytes(gunzipSync(toBytes(page)));
  header('Content-Encoding: gzip');
  header(`Content-Length: ${byteLength(page)}`);
  return page;
}

export function* display(output: CI_Output, given: string): Steps<void> {
  const { pageCacheHeaders, pageCacheSkipsOutputMethod } = flags();
  const controller: Mixed = get_instance();
  const hasOwnOutput = controller && findMethod(classOf(controller), '_output');
  let page = given || str(output.final_output);
  if (controller && float(output.cache_expiration) > 0 && !(hasOwnOutput && pageCacheSkipsOutputMethod)) {
    yield output._write_cache(page);
  }
  markEnd();
  if (output.parse_exec_vars === true) page = withMeasurements(page);
  const compress = pageCacheHeaders ? output._compress_output : coreObject('Config').item('compress_output') === true;
  const precompressed = compress && pageCacheHeaders && !controller;
  if (compress && !precompressed && acceptsGzip()) ob_start('ob_gzhandler');
  for (const line of output.headers.values()) {
    quietly(() => (isArray(line) ? header(peek(line, 0), peek(line, 1)) : header(line)));
  }
  if (controller && output.$enable_profiler) page = yield* withProfile(controller, page, output._profiler_sections);
  if (!given) output.final_output = page;
  if (hasOwnOutput) yield call(controller, '_output', page);
  else write(precompressed ? fromCompressedCache(page) : page);
  logProgress('Final output sent to browser');
  if (isLogged()) log_message('debug', `Total execution time: ${elapsed()}`);
}
