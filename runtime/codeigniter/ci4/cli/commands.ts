import {
  PhpArray,
  bool,
  classInfo,
  className,
  classOf,
  create,
  describe,
  isArray,
  isset,
  peek,
  prop,
  str,
  toArray,
  toInt,
  type MaybePromise,
  type Mixed,
  type Throwable,
  type Value,
} from '../../../php/core.js';
import { levenshtein, stripcslashes } from '../../../php/library/index.js';
import type { FileLocator } from '../autoloader/file-locator.js';
import { Events } from '../events/events.js';
import type { Logger } from '../log/logger.js';
import { classNamed, newNamed } from '../wiring/classes.js';
import { captured } from '../wiring/files.js';
import { lang } from '../wiring/messages.js';
import { pairsOf } from '../wiring/reading.js';
import { service, serviceNow } from '../wiring/services.js';
import { parseArguments } from './arguments.js';
import { CLI } from './cli.js';

/** The base of a spark command. */
export abstract class BaseCommand {
  protected group: Mixed = null;
  protected name: Mixed = null;
  protected usage: Mixed = null;
  protected description: Mixed = null;
  protected options: Mixed = new PhpArray();
  protected arguments: Mixed = new PhpArray();
  protected logger: Logger = null!;
  protected commands: Commands = null!;

  __construct(logger: Mixed, commands: Commands): Mixed {
    this.logger = logger;
    this.commands = commands;
  }

  abstract run(params: Mixed): MaybePromise<Mixed>;

  /** Runs another command. */
  protected call(command: Value, params: Value = []): MaybePromise<Mixed> {
    return this.commands.run(command, params);
  }

  /** @prints */
  protected showError(e: Throwable): void {
    CLI.error(`[${className(e)}]\n${e.getMessage()}`);
  }

  /** @prints */
  showHelp(): void {
    CLI.write(lang('CLI.helpUsage'), 'yellow');
    CLI.write(`  ${this.usage ?? this.name + (bool(this.arguments) ? ' [arguments]' : '')}`);
    for (const [heading, contents] of [
      ['Description', this.description],
      ['Arguments', this.arguments],
      ['Options', this.options],
    ]) {
      if (!bool(contents)) continue;
      CLI.newLine();
      CLI.write(lang(`CLI.help${heading}`), 'yellow');
      if (!isArray(contents)) CLI.write(`  ${contents}`);
      else
        for (const [name, about] of pairsOf(contents))
          CLI.write(CLI.color(this.setPad(name, this.getPad(contents, 0), 2, 2), 'green') + about);
    }
  }

  setPad(item: Value, max: Value, extra: Value = 2, indent: Value = 0): string {
    return ' '.repeat(toInt(indent)) + str(item).padEnd(toInt(max) + toInt(extra));
  }

  getPad(array: Value, pad: Value): number {
    return Math.max(0, ...pairsOf(array).map(([key]) => String(key).length)) + toInt(pad);
  }

  /** Anyone may read a command's name, usage and other settings. */
  __get(key: Value): Mixed {
    return this.__isset(key) ? prop(this, key, classOf(this)) : null;
  }

  __isset(key: Value): boolean {
    return Object.hasOwn(this, str(key)) && prop(this, key, classOf(this)) !== null;
  }

  static {
    describe(this, { name: 'CodeIgniter\\CLI\\BaseCommand', abstract: true });
  }
}

/** Finds and runs the commands of the app, its modules and the framework. */
export class Commands {
  protected commands: PhpArray = new PhpArray();
  protected logger: Logger = null!;

  __construct(logger: Mixed = null): Promise<void> {
    this.logger = logger ?? serviceNow('logger');
    return this.discoverCommands();
  }

  async discoverCommands(): Promise<void> {
    const locator: FileLocator = serviceNow('locator');
    for (const file of locator.listFiles('Commands/').values()) {
      const name = locator.findQualifiedNameFromPath(file);
      const cls = name && classNamed(name);
      if (!cls || classInfo(cls).abstract || !(cls.prototype instanceof BaseCommand)) continue;
      const { group, description, name: called } = await create(cls, this.logger, this);
      if (group != null && !this.commands.has(called))
        this.commands.set(called, { class: name, file, group, description });
    }
  }

  /** Runs a command and gives its exit status. */
  async run(command: Value, params: Value): Promise<Mixed> {
    if (!this.verifyCommand(command, this.commands)) return 1;
    const instance = await newNamed(peek(this.commands, command, 'class'), this.logger, this);
    await Events.trigger('pre_command');
    const status = await instance.run(toArray(params));
    await Events.trigger('post_command');
    return status ?? null;
  }

  getCommands(): PhpArray {
    return this.commands.copy();
  }

  /**
   * Says whether a command exists, and if not prints the ones that may have been meant.
   * @prints
   */
  verifyCommand(command: Value, commands: Value): boolean {
    if (isset(commands, command)) return true;
    const near = toArray(commands)
      .keys()
      .map(String)
      .filter((name) => name.includes(str(command)) || levenshtein(command, name) <= name.length / 3)
      .sort();
    const hint = near.length
      ? [`\n\n${lang(near.length > 1 ? 'CLI.altCommandPlural' : 'CLI.altCommandSingular')}`, ...near].join('\n    ')
      : '';
    CLI.error(lang('CLI.commandNotFound', [command]) + hint);
    CLI.newLine();
    return false;
  }

  static {
    describe(this, { name: 'CodeIgniter\\CLI\\Commands' });
  }
}

/** Runs a spark command line, and gives what it printed. */
export async function command(line: Value): Promise<string> {
  const words = Array.from(
    str(line).matchAll(/"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|((?:\\["']|[^\s"'])+)/gs),
    (found) => stripcslashes(found[1] ?? found[2] ?? found[3]),
  );
  const commands: Commands = await service('commands');
  return captured(() => commands.run(words[0], parseArguments(words.slice(1))));
}
