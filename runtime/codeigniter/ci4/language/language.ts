import {
  PhpArray,
  arr,
  bool,
  describe,
  isArray,
  isset,
  newScope,
  now,
  peek,
  perProgram,
  runFile,
  str,
  toArray,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { MessageFormatter, array_replace_recursive } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { appFilesLast } from '../autoloader/file-locator.js';
import { databaseMessages } from '../database/messages.js';
import { libraryMessages } from '../libraries/messages.js';
import { appConstant } from '../wiring/files.js';
import { memoized } from '../../../memo.js';
import { log_message } from '../wiring/messages.js';
import { loaderState } from '../wiring/namespaces.js';
import { listOf, pairsOf, splitOnce } from '../wiring/reading.js';
import { coreMessages } from './messages.js';

type MessageTable = Readonly<Record<string, Readonly<Record<string, string>>>>;

/** The English lines that stand in for a file of `system/Language/en` when the app has no copy of it. */
function builtInLines(path: string): PhpArray | undefined {
  const file = /^Language\/en\/(\w+)\.php$/.exec(path)?.[1] ?? '';
  const parts = ([coreMessages(), databaseMessages, libraryMessages()] as MessageTable[]).filter((table) =>
    Object.hasOwn(table, file),
  );
  return parts.length ? arr(Object.assign({}, ...parts.map((table) => table[file]))) : undefined;
}

const builtIn = perProgram(() => memoized(builtInLines));

/** Looks lines up in the language files of the app, its modules and the framework. */
export class Language {
  protected language: PhpArray = new PhpArray();
  protected locale: string = 'en';
  protected intlSupport: Mixed = true;
  protected loadedFiles: PhpArray = new PhpArray();

  __construct(locale: Value): void {
    this.locale = str(locale);
  }

  setLocale(locale: Value = null): this {
    if (locale !== null) this.locale = str(locale);
    return this;
  }

  getLocale(): string {
    return this.locale;
  }

  /** The line `File.key` in the locale, its language or English; the key itself if there is none. */
  getLine(line: Value, args: Value = []): Mixed {
    const key = str(line);
    if (!key.includes('.')) return flags().formatsPlainLines ? this.formatMessage(key, args) : key;
    const found =
      this.#lookUp(key, this.locale) ??
      (this.locale.includes('-') ? this.#lookUp(key, this.locale.split('-')[0]) : null) ??
      this.#lookUp(key, 'en');
    return this.formatMessage(found ?? key, args);
  }

  #lookUp(line: string, locale: string): Mixed {
    const [file, key] = listOf(this.parseLine(line, locale));
    return this.getTranslationOutput(locale, file, key);
  }

  protected getTranslationOutput(locale: Value, file: Value, parsedLine: Value): Mixed {
    const lines = peek(this.language, locale, file);
    const direct = peek(lines, parsedLine);
    if (direct !== null || !isArray(lines)) return direct;
    const [first, rest] = splitOnce(str(parsedLine), '.');
    const nested = str(parsedLine)
      .split('.')
      .reduce<Mixed>((level, key) => (isArray(level) ? peek(level, key) : null), lines);
    return nested ?? (isArray(peek(lines, first)) ? peek(lines, first, rest) : null);
  }

  protected parseLine(line: Value, locale: Value): PhpArray {
    const [file, key = ''] = splitOnce(str(line), '.');
    if (!isset(this.language, locale, file)) this.load(file, locale);
    return PhpArray.list([file, key]);
  }

  protected formatMessage(message: Mixed, args: Value = []): Mixed {
    if (!bool(args) || !bool(this.intlSupport)) return message;
    if (isArray(message))
      return PhpArray.fromEntries(pairsOf(message).map(([key, one]) => [key, this.formatMessage(one, args)]));
    const formatted = MessageFormatter.formatMessage(this.locale, message, args);
    if (formatted !== false || !flags().badMessageLogged) return formatted;
    log_message('error', `Invalid message format: $message: "${str(message)}"`);
    return `${str(message)}\n【Warning】Also, invalid string(s) was passed to the Language class. See log file for details.`;
  }

  protected load(file: Value, locale: Value, returnLines: Value = false): Mixed {
    if (listOf(this.loadedFiles.get(locale)).includes(file)) return new PhpArray();
    const lines = this.requireFile(`Language/${str(locale)}/${str(file)}.php`);
    if (bool(returnLines)) return lines;
    this.loadedFiles.at(locale).push(file);
    this.language.at(locale).set(file, lines);
    return null;
  }

  /** The lines of every file at this path, the app's over the others. */
  protected requireFile(path: Value): PhpArray {
    const files = appFilesLast(loaderState().namespaces.search(str(path)));
    const layers = files.map((file) => now(runFile(file, newScope(), this))).filter(isArray);
    const stock = files.some((file) => file.startsWith(appConstant('SYSTEMPATH'))) ? undefined : builtIn()(str(path));
    if (stock) layers.unshift(stock);
    return layers.length > 1 ? array_replace_recursive(layers[0], ...layers.slice(1)) : toArray(layers[0]);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Language\\Language' });
  }
}
