import { PhpArray, bool, constants, describe, raise, str, toArray, toInt, type Value } from '../../../php/core.js';
import { feof, fgets, sleep, trim } from '../../../php/library/index.js';
import { FrameworkInvalidArgumentException } from '../exceptions/framework.js';
import { is_windows } from '../helpers/general.js';
import { listOf, stripEnd } from '../wiring/reading.js';
import { single_service } from '../wiring/services.js';
import { commandLine, optionString } from './arguments.js';
import { CLIException, Terminal } from './terminal.js';

/** Input, output and arguments for commands. */
export class CLI extends Terminal {
  static $wait_msg: string = 'Press any key to continue...';

  static init(): void {}

  /** A line typed by the user. */
  static async input(prefix: Value = null): Promise<string> {
    this.fwrite(null, prefix);
    return stripEnd(str(await fgets(constants.STDIN)), '\r\n');
  }

  /** Asks until the answer passes the rules. `options` is the default, or the choices with the default first. */
  static async prompt(field: Value, options: Value = null, validation: Value = null): Promise<string> {
    const choices = listOf(options).map(str);
    const rules = typeof validation === 'string' ? validation.split('|') : [...listOf(validation)];
    if (choices.length > 1) rules.push(`in_list[${choices.join(', ')}]`);
    const shown = choices.map((choice, at) => (at ? choice : this.color(choice, 'green'))).join(', ');
    const hint = typeof options === 'string' ? ` [${shown}]` : choices.length > 1 ? `[${shown}]` : shown;
    for (;;) {
      const answer = (await this.input(`${str(field)}${trim(field) && ' '}${hint}: `)).trim() || (choices[0] ?? '');
      if (!rules.length) return answer;
      const validator = await single_service('validation');
      if (await validator.setRules({ temp: { label: `"${trim(field)}"`, rules } }).run({ temp: answer })) return answer;
      if (await feof(constants.STDIN)) raise(CLIException, validator.getError('temp'));
      this.error(validator.getError('temp'));
    }
  }

  /** Lists options and asks for the key of one. */
  static promptByKey(text: Value, options: Value, validation: Value = null): Promise<string> {
    const [heading, question = ''] = listOf(text);
    return this.prompt(`\n${question}`, listChoices(heading, options).keys(), validation);
  }

  /** Lists options and asks for the keys of several, with commas between. */
  static async promptByMultipleKeys(text: Value, options: Value): Promise<PhpArray> {
    const choices = listChoices(text, options);
    this.newLine();
    for (;;) {
      const keys = (
        (await this.prompt(`You can specify multiple values separated by commas.\n[${choices.keys().join(', ')}]`)) ||
        '0'
      ).split(',');
      if (keys.every((key) => choices.has(key)))
        return PhpArray.fromEntries(choices.entries().filter(([key]) => keys.includes(String(key))));
      this.error('Please select correctly.');
      this.newLine();
    }
  }

  /** Waits some seconds, or for a key if none are given. */
  static async wait(seconds: Value, countdown: Value = false): Promise<void> {
    for (let left = toInt(seconds); left > 0; left--) {
      if (bool(countdown)) this.fwrite(null, `${left}... `);
      await sleep(1);
    }
    if (bool(countdown)) this.write();
    else if (toInt(seconds) <= 0) {
      this.write(this.$wait_msg);
      await this.input();
    }
  }

  static isWindows(): boolean {
    return is_windows();
  }

  static getURI(): string {
    return this.getSegments().values().join('/');
  }

  /** A word of the command line, counted from 1. */
  static getSegment(index: Value): string | null {
    return this.getSegments().get(toInt(index) - 1);
  }

  static getSegments(): PhpArray {
    return commandLine().segments;
  }

  /** An option's value: true if it has none, and null if it was not given. */
  static getOption(name: Value): string | true | null {
    return this.getOptions().has(name) ? (this.getOptions().get(name) ?? true) : null;
  }

  static getOptions(): PhpArray {
    return commandLine().options;
  }

  static getOptionString(useLongOpts: Value = false, trimmed: Value = false): string {
    const options = optionString(this.getOptions(), bool(useLongOpts));
    return bool(trimmed) ? options.trim() : options;
  }

  static {
    describe(this, { name: 'CodeIgniter\\CLI\\CLI' });
  }
}

function listChoices(heading: Value, options: Value): PhpArray {
  const choices = toArray(options);
  if (!choices.size) raise(FrameworkInvalidArgumentException, 'No options to select from were provided');
  CLI.write(heading);
  const width = Math.max(...choices.keys().map((key) => CLI.strlen(key))) + 6;
  for (const [key, description] of choices)
    CLI.write(CLI.color(`  [${key}]`.padEnd(width), 'green') + CLI.wrap(description, 125, width));
  return choices;
}
