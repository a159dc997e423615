// PHP's call stack, as far as JavaScript's shows it. Arguments and objects are not recorded there.
import { PhpArray, current, toInt, write, type Value } from '../../../core.js';

interface Frame {
  callee: string;
  file: string;
  line: number;
  inRuntime: boolean;
}

const FRAME = /^\s+at (?:async )?(?:(.+?)(?: \[as .+\])? \()?(?:file:\/\/)?(.+?):(\d+):\d+\)?$/;
const PHP_RUNTIME = /\/runtime\/php\/|^node:/;

function frames(): Frame[] {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 100;
  const { stack = '' } = new Error();
  Error.stackTraceLimit = limit;
  const { modules } = current().program;
  return stack.split('\n').flatMap((text) => {
    const [, callee = '{closure}', path, line] = FRAME.exec(text) ?? [];
    if (!path) return [];
    const source = path.replace(/\.[jt]s$/, '.php');
    return { callee, file: modules.has(source) ? source : path, line: +line, inRuntime: PHP_RUNTIME.test(path) };
  });
}

export function debug_backtrace(options: Value = 1, limit: Value = 0): PhpArray {
  const stack = frames().filter((frame) => !frame.inRuntime);
  const trace = stack.slice(1).map(({ file, line }, index) => {
    const [name, owner] = stack[index].callee.split('.').reverse();
    const entry = PhpArray.fromEntries(Object.entries({ file, line, function: name }));
    if (owner && !['Module', 'Object'].includes(owner)) entry.set('class', owner).set('type', '->');
    return toInt(options) & 2 ? entry : entry.set('args', []);
  });
  return PhpArray.list(trace.slice(0, toInt(limit) || undefined));
}

/** @prints */
export function debug_print_backtrace(options: Value = 0, limit: Value = 0): void {
  for (const [index, frame] of debug_backtrace(options, limit)) {
    const owner = frame.has('class') ? `${frame.get('class')}->` : '';
    write(`#${index} ${frame.get('file')}(${frame.get('line')}): ${owner}${frame.get('function')}()\n`);
  }
}
