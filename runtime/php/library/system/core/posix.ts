import { PhpArray, asArray, current, isArray, str, type Ref, type Value } from '../../../core.js';
import { stream_isatty } from '../streams/options.js';
import { isatty } from 'node:tty';

export function posix_getuid(): number {
  return process.getuid!();
}

export function posix_geteuid(): number {
  return process.geteuid!();
}

export function posix_getgid(): number {
  return process.getgid!();
}

export function posix_isatty(file_descriptor: Value): boolean {
  return typeof file_descriptor === 'number' ? isatty(file_descriptor) : stream_isatty(file_descriptor);
}

/** How many colons follow each option's name: one if it needs a value, two if it may have one. */
function optionTable(specifications: string[]): Map<string, number> {
  return new Map(specifications.map((one) => [one.replace(/:+$/, ''), one.length - one.replace(/:+$/, '').length]));
}

export function getopt(short_options: Value, long_options: Value = [], rest_index?: Ref): PhpArray | false {
  const argv: string[] | undefined = current().exchange.variables('_SERVER').get('argv')?.values();
  if (!argv) return false;
  const short = optionTable(str(short_options).match(/\w:{0,2}/g) ?? []);
  const long = optionTable(isArray(long_options) ? asArray(long_options).values().map(str) : []);
  const found = new PhpArray();
  let at = 1;
  const note = (name: string, colons: number | undefined, attached: string | undefined): void => {
    if (colons === undefined) return;
    const value = colons ? (attached ?? (colons === 1 ? argv[++at] : false)) : false;
    if (value === undefined) return;
    if (found.has(name) && !isArray(found.get(name))) found.set(name, [found.get(name)]);
    if (found.has(name)) found.at(name).push(value);
    else found.set(name, value);
  };
  for (; /^-./.test(argv[at] ?? '') && argv[at] !== '--'; at++) {
    const word = argv[at];
    const [, name, value] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (name) note(name, long.get(name), value);
    for (let letter = 1; !name && letter < word.length; letter++) {
      note(word[letter], short.get(word[letter]), word.slice(letter + 1).replace(/^=/, '') || undefined);
      if (short.get(word[letter])) break;
    }
  }
  if (rest_index) rest_index.value = Math.min(argv.length, argv[at] === '--' ? at + 1 : at);
  return found;
}
