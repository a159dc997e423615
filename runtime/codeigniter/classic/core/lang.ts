import {
  PhpArray,
  asArray,
  bool,
  drive,
  includedFiles,
  internalBase,
  isArray,
  newScope,
  perProgram,
  runFile,
  str,
  type MaybePromise,
  type Mixed,
  type PhpModule,
  type Steps,
  type Value,
} from '../../../php/core.js';
import { array_merge } from '../../../php/library/index.js';
import { appSettings, flags } from '../../versions.js';
import { helperLanguageFiles } from '../helpers/messages.js';
import { libraryLanguageFiles } from '../libraries/files.js';
import { show_error } from './errors.js';
import { appFolder, findFile, firstIn, systemFolder } from './files.js';
import { logProgress, log_message } from './log.js';
import { get_instance } from './registry.js';
import { setting } from './settings.js';

/** The runtime's own English, for an app whose system folder lacks the file. */
const ownMessages = perProgram(
  () =>
    new Map<string, () => PhpModule>(
      Object.entries({ ...helperLanguageFiles(), ...libraryLanguageFiles(appSettings()) }),
    ),
);

function fileName(given: string, addSuffix: boolean): string {
  const name = given.replaceAll('.php', '');
  if (!addSuffix) return `${name}.php`;
  return `${flags().languagesLayered ? name.replace(/_lang$/, '') : name.replaceAll('_lang.', '')}_lang.php`;
}

/** The app's or a package's version of a language file. */
function appFile(path: string, otherFolder: string): string | null {
  const { languagesLayered, loadsPackages } = flags();
  const other = otherFolder ? findFile(otherFolder + path) : null;
  if (other || (otherFolder && languagesLayered)) return other;
  const folders = loadsPackages ? get_instance().load.get_package_paths(true).values() : [appFolder()];
  const system = systemFolder();
  return firstIn(
    folders.filter((folder) => folder !== system),
    path,
  );
}

function* readLines(self: Language, name: string, idiom: string, otherFolder: string): Steps<Mixed> {
  const { languagesLayered, languageErrorNamesFolder, initFiles } = flags();
  const path = `language/${idiom}/${name}`;
  const own = appFile(path, otherFolder);
  const stock = findFile(systemFolder() + path);
  const fallback = stock ? undefined : ownMessages().get(path);
  if (!own && !stock && !fallback) {
    show_error(`Unable to load the requested language file: ${languageErrorNamesFolder ? path : `language/${name}`}`);
  }
  const scope = newScope({ langfile: name, idiom });
  if (languagesLayered || !own) yield stock ? runFile(stock, scope, self) : fallback?.().default?.call(self, scope);
  if (own && !(initFiles && includedFiles().has(own))) yield runFile(own, scope, self);
  return scope.lang;
}

function* loadFile(self: Language, name: string, given: string, returned: boolean, otherFolder: string): Steps<Mixed> {
  const { languagesLayered } = flags();
  const usable = languagesLayered ? /^[a-z_-]+$/i.test(given) : given !== '';
  const idiom = usable ? given : str(setting('language')) || 'english';
  const known = languagesLayered
    ? !returned && self.is_loaded.get(name) === idiom
    : self.is_loaded.values().includes(name);
  if (known) return null;
  const lines = yield* readLines(self, name, idiom, otherFolder);
  if (!isArray(lines)) {
    log_message('error', `Language file contains no data: language/${idiom}/${name}`);
    return returned && languagesLayered ? new PhpArray() : null;
  }
  if (returned) return asArray(lines);
  if (languagesLayered) self.is_loaded.set(name, idiom);
  else self.is_loaded.push(name);
  self.language =
    self.language.size || asArray(lines).nextIndex ? array_merge(self.language, lines) : asArray(lines).copy();
  logProgress(`Language file loaded: language/${idiom}/${name}`);
  return true;
}

function* loadEach(files: Mixed[], load: (file: Mixed) => unknown): Steps<null> {
  for (const file of files) yield load(file);
  return null;
}

export class Language {
  static readonly [internalBase]: boolean = true;

  language: PhpArray = new PhpArray();
  is_loaded: PhpArray = new PhpArray();

  __construct(): MaybePromise<void> {
    logProgress('Language Class Initialized');
  }

  /** Adds the lines of a language file, or with `returned` gives them instead. */
  load(
    langfile: Value = '',
    idiom: Value = '',
    returned: Value = false,
    add_suffix: Value = true,
    alt_path: Value = '',
  ): MaybePromise<Mixed> {
    const { languagesLayered, coreFolder } = flags();
    if (isArray(langfile) && languagesLayered) {
      return drive(
        loadEach(asArray(langfile).values(), (file) => this.load(file, idiom, returned, add_suffix, alt_path)),
      );
    }
    const name = fileName(str(langfile), !coreFolder || bool(add_suffix));
    return drive(loadFile(this, name, str(idiom), bool(returned), coreFolder ? str(alt_path) : ''));
  }

  /** One line of the loaded files, or `false`. */
  line(line: Value = '', log_errors: Value = true): Mixed {
    const text = this.language.get(line) ?? false;
    if (text === false && log_errors === true && flags().coreFolder) {
      log_message('error', `Could not find the language line "${str(line)}"`);
    }
    return text;
  }
}

/** Translated text. */
export class CI_Lang extends Language {}

/** `CI_Lang` under its name in 1.x. */
export class CI_Language extends CI_Lang {}
