// Parses the app's files, and those of its packages and framework that it can reach.
import { textOf, type Expr, type ParsedFile } from '../parse/ast.js';
import { parseFile } from '../parse/parse-file.js';
import { PhpSyntaxError } from '../parse/reader.js';
import { eachStmt } from '../parse/walk.js';
import { finding, type Finding } from '../report/finding.js';
import type { SourceFile } from '../translate-types.js';
import { bodiesOf } from './bodies.js';
import { declareModule } from './declarations.js';
import { convertEmbeddedCode } from './embedded-code.js';
import type { SourceModule } from './model.js';
import { nestingDepth } from './nesting.js';
import { PathIndex, pathPattern } from './path-patterns.js';
import { addTo, type Program } from './program.js';
import { simplify } from './simplify.js';

const LARGEST_FILE = 20 * 2 ** 20;
const DEEPEST_NESTING = 2000;
/** What CodeIgniter 4 finds in a package by itself. */
const DISCOVERED = /\/(?:Config\/(?:Routes|Services|Registrar|Events|Filters)|Commands\/.+|Helpers\/\w+_helper)\.php$/;
/** What CodeIgniter 4 loads from its own folder by path. */
const SYSTEM_DATA = /\/(?:Language|Helpers|Views)\//;
const BUNDLE_FOLDER = /(?:^|\/)(?:third_?party|vendor|(?:libraries|libs?|helpers|plugins)\/[^/]+)\//i;

function read(program: Program, { path, bytes }: SourceFile): ParsedFile | Finding {
  if (bytes.length > LARGEST_FILE) return finding('file-too-large', path, 0);
  if (/^(?:\xff\xfe|\xfe\xff|<\0\?\0|\0<\0\?)/.test(bytes.toString('latin1', 0, 4))) return finding('utf-16', path, 0);
  if (nestingDepth(bytes) > DEEPEST_NESTING) return finding('nested-too-deep', path, 0);
  try {
    const parsed = parseFile(bytes, program.php);
    const bodies = bodiesOf(parsed.body);
    simplify(program, convertEmbeddedCode(program, bodies) ? bodiesOf(parsed.body) : bodies);
    return parsed;
  } catch (error) {
    if (error instanceof RangeError) return finding('nested-too-deep', path, 0);
    if (error instanceof PhpSyntaxError) return finding('syntax-error', path, error.line, error.message);
    return finding('converter-fault', path, 0, String(error));
  }
}

/** The files that wait to be reached, found by a glance at their text. */
class Waiting {
  readonly #byName: Map<string, SourceFile[]> = new Map();
  readonly #byPackage: Map<string, SourceFile[]> = new Map();
  readonly #paths: PathIndex<SourceFile>;
  readonly #taken: Set<SourceFile> = new Set();

  constructor(
    readonly program: Program,
    readonly files: SourceFile[],
    readonly queue: SourceFile[],
  ) {
    this.#paths = new PathIndex(files);
    for (const file of files) addTo(this.#byPackage, this.#packageOf(file), file);
    const system = `${program.input.framework?.layout.system}/`;
    if (!program.framework) return;
    for (const file of files) {
      const inSystem = file.path.startsWith(system);
      const found = program.framework === 'ci4' ? (inSystem ? SYSTEM_DATA : DISCOVERED).test(file.path) : inSystem;
      if (found || /(?:^|\/)(?:composer\/[^/]+|autoload\.php)$/.test(file.path)) this.#take(file);
      else this.#index(file);
    }
  }

  /** A Composer package is taken whole, since it names its own classes and files at run time. */
  #packageOf({ path }: SourceFile): string {
    const { vendor, system } = this.program.input.framework?.layout ?? {};
    if (!vendor || !path.startsWith(`${vendor}/`) || path.startsWith(`${system}/`)) return path;
    return `${vendor}/${path
      .slice(vendor.length + 1)
      .split('/', 2)
      .join('/')}`;
  }

  #index(file: SourceFile): void {
    const text = file.bytes.toString('latin1');
    const namespace = /^\s*(?:<\?php\s+)?namespace\s+([\w\\]+)/m.exec(text)?.[1];
    const classes = [
      ...text.matchAll(
        /^[ \t]*(?:<\?php[ \t]+)?(?:namespace [\w\\]+;[ \t]*)?(?:(?:abstract|final|readonly)\s+)*(?:class|interface|trait|enum)\s+(\w+)/gm,
      ),
    ];
    for (const [, name] of classes.length ? classes : text.matchAll(/\bfunction\s+&?(\w+)\s*\(/g)) {
      addTo(this.#byName, (namespace ? `${namespace}\\${name}` : name).toLowerCase(), file);
    }
  }

  #take(file: SourceFile): void {
    if (this.#taken.has(file)) return;
    for (const one of this.#byPackage.get(this.#packageOf(file))!) {
      this.#taken.add(one);
      this.queue.push(one);
    }
  }

  #named(name: string | Expr | undefined): void {
    if (typeof name !== 'string') return;
    const key = name.replace(/^\\/, '').toLowerCase();
    const { classes, functions } = this.program.builtins;
    if (!classes.has(key) && !functions.has(key)) for (const file of this.#byName.get(key) ?? []) this.#take(file);
  }

  takeReachedBy(module: SourceModule): void {
    if (this.#taken.size === this.files.length) return;
    for (const { decl } of module.classes)
      for (const name of [decl!.parent, ...decl!.interfaces, ...decl!.traits]) this.#named(name);
    for (const { body, nodes } of module.units) {
      eachStmt(body, (statement) => {
        if (statement.kind === 'try')
          for (const { types } of statement.catches) for (const type of types) this.#named(type);
      });
      nodes.forEach((node) => {
        if ('cls' in node) this.#named(node.cls);
        if (node.kind === 'call') for (const name of [node.name, node.fallback]) this.#named(name);
        // Composer's own maps name every class and file there is.
        if (!module.path.includes('composer/autoload_')) this.#named(textOf(node));
        else if (module.path.endsWith('autoload_files.php') && node.kind === 'concat') this.#included(node);
        if (node.kind === 'include') this.#included(node.path);
      });
    }
  }

  #included(path: Expr): void {
    const pattern = pathPattern(path);
    const found = pattern ? this.#paths.find(pattern) : this.program.framework ? [] : this.files;
    for (const file of found) this.#take(file);
  }
}

export function readSources(program: Program, faults: ReadonlyMap<string, Finding>): void {
  const files = program.input.files.toSorted((a, b) => (a.path < b.path ? -1 : 1));
  const queue = files.filter(({ onDemand }) => !onDemand);
  const waiting = new Waiting(
    program,
    files.filter(({ onDemand }) => onDemand),
    queue,
  );
  for (const [done, file] of queue.entries()) {
    program.input.onProgress?.('parse', done, queue.length);
    const result = faults.get(file.path) ?? read(program, file);
    const library = Boolean(file.onDemand && program.framework);
    const module = declareModule(
      program,
      file.path,
      'body' in result ? result : { body: [], strictTypes: false },
      library,
    );
    module.bundled = BUNDLE_FOLDER.test(file.path) && !file.bytes.includes('get_instance');
    if (!('body' in result)) program.findings.push((module.failure = result));
    waiting.takeReachedBy(module);
  }
}
