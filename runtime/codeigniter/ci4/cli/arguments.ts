import { PhpArray, current, peek, superglobals } from '../../../php/core.js';
import { listOf, stripStart } from '../wiring/reading.js';

/** Words by position and options by name, in the order given. An option takes the next word as its value. */
export function parseArguments(words: readonly string[]): PhpArray {
  const parsed = new PhpArray();
  for (let at = 0; at < words.length; at++) {
    if (!words[at].startsWith('-')) parsed.push(words[at]);
    else parsed.set(stripStart(words[at], '-'), words[at + 1]?.startsWith('-') === false ? words[++at] : null);
  }
  return parsed;
}

export interface CommandLine {
  all: PhpArray;
  segments: PhpArray;
  options: PhpArray;
}

export function commandLine(): CommandLine {
  const all = parseArguments(listOf(peek(superglobals._SERVER, 'argv')).slice(1));
  const those = (type: string): PhpArray => PhpArray.fromEntries(all.entries().filter(([key]) => typeof key === type));
  return { all, segments: those('number'), options: those('string') };
}

/** The options written out again, each followed by a space. */
export function optionString(options: PhpArray, long: boolean): string {
  const words = options
    .entries()
    .flatMap(([name, value]) => [
      `${long && String(name).length > 1 ? '--' : '-'}${name}`,
      ...(value === null ? [] : [value.includes(' ') ? `"${value}"` : value]),
    ]);
  return words.map((word) => `${word} `).join('');
}

/** Whether the app runs from the command line. */
export function is_cli(): boolean {
  return current().exchange.sapi === 'cli';
}
