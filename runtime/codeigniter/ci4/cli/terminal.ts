import { isatty } from 'node:tty';
import {
  bool,
  constants,
  describe,
  internalBase,
  now,
  perRequest,
  str,
  toInt,
  write,
  type Value,
} from '../../../php/core.js';
import { fwrite, getenv, mb_strwidth, wordwrap } from '../../../php/library/index.js';
import { FrameworkRuntimeException } from '../exceptions/framework.js';
import { failure } from '../wiring/messages.js';
import { listOf } from '../wiring/reading.js';
import { is_cli } from './arguments.js';

const FOREGROUNDS = new Map(
  Object.entries({
    black: '0;30',
    dark_gray: '1;30',
    blue: '0;34',
    dark_blue: '0;34',
    light_blue: '1;34',
    green: '0;32',
    light_green: '1;32',
    cyan: '0;36',
    light_cyan: '1;36',
    red: '0;31',
    light_red: '1;31',
    purple: '0;35',
    light_purple: '1;35',
    yellow: '0;33',
    light_yellow: '1;33',
    light_gray: '0;37',
    white: '1;37',
  }),
);
const BACKGROUNDS = new Map(
  Object.entries({
    black: '40',
    red: '41',
    green: '42',
    yellow: '43',
    blue: '44',
    magenta: '45',
    cyan: '46',
    light_gray: '47',
  }),
);
const ESCAPE = '\x1b[';
const COLOURED = /(\x1b\[0;.+?\x1b\[0m)/;
const COLOUR_CODE = /\x1b\[[\d;]*m/g;

const state = perRequest(() => ({ wrote: false, progress: false as number | false }));

export class CLIException extends FrameworkRuntimeException {
  static forInvalidColor(type: Value, color: Value): CLIException {
    return failure(this, 'CLI.invalidColor', [type, color]);
  }

  static {
    describe(this, { name: 'CodeIgniter\\CLI\\Exceptions\\CLIException' });
  }
}

/** In a web request a command's output is printed, which is how `command()` collects it. */
function send(output: string, stream: 'STDOUT' | 'STDERR' = 'STDOUT'): void {
  if (is_cli()) now(fwrite(constants[stream], output));
  else write(output);
}

function painted(
  subject: string,
  descriptor: number,
  foreground: Value,
  background: Value,
  format: Value = null,
): string {
  if (!subject || !is_cli() || !isatty(descriptor) || getenv('NO_COLOR') !== false) return subject;
  if (!FOREGROUNDS.has(str(foreground))) throw CLIException.forInvalidColor('foreground', foreground);
  if (bool(background) && !BACKGROUNDS.has(str(background)))
    throw CLIException.forInvalidColor('background', background);
  const codes = [FOREGROUNDS.get(str(foreground)), BACKGROUNDS.get(str(background)), format === 'underline' && '4']
    .filter(Boolean)
    .map((code) => `${ESCAPE}${code}m`)
    .join('');
  return subject
    .split(COLOURED)
    .map((part, at) => (at % 2 || !part ? part : `${codes}${part}${ESCAPE}0m`))
    .join('');
}

/** What `CLI` writes. */
export abstract class Terminal {
  static readonly [internalBase]: boolean = true;

  /** @prints */
  static print(text: Value = '', foreground: Value = null, background: Value = null): void {
    state().wrote = false;
    send(bool(foreground) ? this.color(text, foreground, background) : str(text));
  }

  /**
   * Writes a line. The first, and one after `print`, starts with a line break.
   * @prints
   */
  static write(text: Value = '', foreground: Value = null, background: Value = null): void {
    send(`${state().wrote ? '' : '\n'}${bool(foreground) ? this.color(text, foreground, background) : str(text)}\n`);
    state().wrote = true;
  }

  /** @prints */
  static error(text: Value, foreground: Value = 'light_red', background: Value = null): void {
    send(`${painted(str(text), 2, foreground, background)}\n`, 'STDERR');
  }

  /** @prints */
  static newLine(num: Value = 1): void {
    for (let line = 0; line < toInt(num); line++) this.write();
  }

  /** @prints */
  static beep(num: Value = 1): void {
    write('\x07'.repeat(toInt(num)));
  }

  /** @prints */
  static clearScreen(): void {
    send(`${ESCAPE}H${ESCAPE}2J`);
  }

  /** Text in colour, if the output is a terminal. */
  static color(text: Value, foreground: Value, background: Value = null, format: Value = null): string {
    return painted(str(text), 1, foreground, background, format);
  }

  /** The width of a text on the screen. */
  static strlen(string: Value): number {
    return toInt(mb_strwidth(str(string).replace(COLOUR_CODE, '')));
  }

  static getWidth(fallback: Value = 80): number {
    return (is_cli() && process.stdout.columns) || toInt(fallback);
  }

  static getHeight(fallback: Value = 32): number {
    return (is_cli() && process.stdout.rows) || toInt(fallback);
  }

  /**
   * Draws a progress bar over the one before; false ends it.
   * @prints
   */
  static showProgress(thisStep: Value = 1, totalSteps: Value = 10): void {
    const before = state().progress;
    const step = thisStep !== false && Math.abs(toInt(thisStep));
    state().progress = step;
    if (step === false) return send('\x07');
    const percent = Math.trunc((step / Math.max(toInt(totalSteps), 1)) * 100);
    const bar = '#'.repeat(Math.round(percent / 10)).padEnd(10, '.');
    send(
      `${before !== false && before <= step ? `${ESCAPE}1A` : ''}[${ESCAPE}32m${bar}${ESCAPE}0m] ${String(percent).padStart(3)}% Complete\n`,
    );
  }

  /** Text wrapped to a width, with the lines after the first indented. */
  static wrap(string: Value = null, max: Value = 0, padLeft: Value = 0): string {
    const width = Math.min(toInt(max) || Infinity, this.getWidth()) - toInt(padLeft);
    return str(wordwrap(str(string), width, '\n')).replaceAll('\n', `\n${' '.repeat(toInt(padLeft))}`);
  }

  /** @prints */
  static table(tbody: Value, thead: Value = []): void {
    const rows = [...(bool(thead) ? [thead] : []), ...listOf(tbody)].map((row) => listOf(row).map(str));
    const widths: number[] = [];
    for (const row of rows)
      row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, this.strlen(cell))));
    const rule = `+${widths.map((width) => '-'.repeat(width + 2)).join('+')}+\n`;
    const lines = rows.map(
      (row) => `| ${row.map((cell, column) => cell + ' '.repeat(widths[column] - this.strlen(cell))).join(' | ')} |\n`,
    );
    if (bool(thead) && lines.length > 1) lines[0] += rule;
    this.write(rows.length ? rule + lines.join('') + rule : '');
  }

  protected static fwrite(_handle: Value, string: Value): void {
    send(str(string));
  }
}
