import { PhpArray, str, write, wrongValue, type Ref, type Value } from '../../../core.js';
import { disabled, isSealed } from '../sealed.js';
import { runCommand } from './run.js';

/** The command's output, or `false` or `null` if it was refused. */
async function outputOf(caller: string, command: Value, status?: Ref): Promise<string | false | null> {
  if (isSealed()) return disabled(caller);
  if (!str(command)) return wrongValue(caller, 1, 'command', 'cannot be empty');
  if (str(command).includes('\0')) return wrongValue(caller, 1, 'command', 'must not contain any null bytes');
  const result = await runCommand(str(command));
  if (status) status.value = result.status;
  return result.output;
}

function linesOf(output: string): string[] {
  return (output.match(/[^\n]*\n|[^\n]+/g) ?? []).map((line) => line.trimEnd());
}

export async function exec(command: Value, output?: Ref, result_code?: Ref): Promise<string | false | null> {
  const text = await outputOf('exec', command, result_code);
  if (typeof text !== 'string') return text;
  const lines = linesOf(text);
  if (output && !(output.value instanceof PhpArray)) output.value = new PhpArray();
  for (const line of lines) output?.value.push(line);
  return lines.at(-1) ?? '';
}

export async function shell_exec(command: Value): Promise<string | false | null> {
  const text = await outputOf('shell_exec', command);
  return text === '' ? null : text;
}

/**
 * @prints
 * @limit The output appears when the command ends.
 */
export async function system(command: Value, result_code?: Ref): Promise<string | false | null> {
  const text = await outputOf('system', command, result_code);
  if (typeof text !== 'string') return text;
  write(text);
  return linesOf(text).at(-1) ?? '';
}

/**
 * @prints
 * @limit The output appears when the command ends.
 */
export async function passthru(command: Value, result_code?: Ref): Promise<false | null> {
  const text = await outputOf('passthru', command, result_code);
  if (typeof text !== 'string') return text;
  write(text);
  return null;
}

export function escapeshellarg(arg: Value): string {
  if (str(arg).includes('\0')) wrongValue('escapeshellarg', 1, 'arg', 'must not contain any null bytes');
  return `'${str(arg)
    .replace(/[\0\udc80-\udcff]/gu, '')
    .replaceAll("'", String.raw`'\''`)}'`;
}

/** Quotes are escaped only when they have no partner. */
export function escapeshellcmd(command: Value): string {
  const text = str(command).replace(/[\0\udc80-\udcff]/gu, '');
  let closing = -1;
  return text.replace(/["'#&;`|*?~<>^()[\]{}$\\\n]/g, (character: string, at: number) => {
    if (at === closing) closing = -1;
    else if (closing >= 0 || !`"'`.includes(character) || (closing = text.indexOf(character, at + 1)) < 0)
      return `\\${character}`;
    return character;
  });
}
