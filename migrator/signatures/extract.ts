// Run by the build: follows the runtime's entry modules to each declaration and writes dist/signatures.json.
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import type {
  ClassSignature,
  FunctionSignature,
  ModuleName,
  ModuleSignature,
  Signatures,
  TypeAtoms,
  Waiting,
} from './signature.js';
import { summarize, type Declared, type Summary } from './summarize.js';

const ENTRIES: Readonly<Record<ModuleName, string>> = {
  language: 'runtime/php/language.ts',
  library: 'runtime/php/library/index.ts',
  classic: 'runtime/codeigniter/classic/index.ts',
  ci4: 'runtime/codeigniter/ci4/index.ts',
};
const CORE_TYPES = new Set(['PhpArray', 'Ref', 'InPlace', 'Callable', 'ClassName', 'Numeric', 'AnyArray', 'Resource']);
const UNKNOWN_FUNCTION: FunctionSignature = {
  parameters: [{ name: 'args', type: ['mixed'], rest: true, optional: true, hasDefault: true }],
  result: ['mixed'],
  waits: 'maybe',
};

interface Found {
  file: string;
  name: string;
  declared: Declared;
}

type Cache = Record<string, { modified: number; summary: Summary }>;

function mapValues<T>(record: Record<string, T>, change: (value: T) => T): Record<string, T> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}

class Linker {
  readonly classes: Record<string, ClassSignature> = {};
  readonly #exports: Map<string, Map<string, [file: string, local: string]>> = new Map();
  readonly #checked: Set<string> = new Set();

  constructor(
    readonly root: string,
    readonly cache: Cache,
  ) {}

  module(entry: string): ModuleSignature {
    const module: ModuleSignature = { functions: {}, classes: {}, constants: {} };
    for (const [name, [file, local]] of this.#exportsOf(entry)) {
      const found = this.#find(file, local);
      if (!found || found.declared.kind === 'type') continue;
      if (found.declared.kind === 'class') module.classes[name] = this.#classId(found);
      else if (found.declared.kind === 'value' && (/^[A-Z$]/.test(name) || entry === ENTRIES.language))
        module.constants[name] = this.#atoms(found.file, found.declared.atoms);
      else module.functions[name] = this.#functionOf(found) ?? UNKNOWN_FUNCTION;
    }
    return module;
  }

  #summary(file: string): Summary | undefined {
    if (!this.#checked.has(file)) {
      this.#checked.add(file);
      const path = join(this.root, file);
      const modified = statSync(path, { throwIfNoEntry: false })?.mtimeMs;
      if (!modified) delete this.cache[file];
      else if (this.cache[file]?.modified !== modified)
        this.cache[file] = { modified, summary: summarize(file, readFileSync(path, 'utf8')) };
    }
    return this.cache[file]?.summary;
  }

  #exportsOf(file: string): Map<string, [string, string]> {
    let exports = this.#exports.get(file);
    if (exports) return exports;
    this.#exports.set(file, (exports = new Map()));
    const summary = this.#summary(file);
    for (const from of summary?.exportsAll ?? [])
      for (const [name, place] of this.#exportsOf(imported(file, from))) exports.set(name, place);
    for (const [name, local] of Object.entries(summary?.exports ?? {})) exports.set(name, [file, local]);
    return exports;
  }

  #find(file: string, name: string | undefined): Found | undefined {
    const all = this.#summary(file)?.declared;
    if (!all || !name || !Object.hasOwn(all, name)) return undefined;
    const declared = all[name];
    if (declared.kind === 'value' && declared.sameAs)
      return this.#find(file, declared.sameAs) ?? { file, name, declared };
    if (declared.kind !== 'import') return { file, name, declared };
    const place = this.#exportsOf(imported(file, declared.from)).get(declared.name);
    return place && this.#find(...place);
  }

  /** A function, or a constant that holds one: by its annotation, or else by what the function that made it returns. */
  #functionOf({ file, declared }: Found): FunctionSignature | undefined {
    if (declared.kind === 'function' || declared.kind === 'type')
      return declared.signature && this.#function(file, declared.signature);
    if (declared.kind !== 'value') return undefined;
    const alias = this.#find(file, declared.atoms[0].slice(1));
    if (alias) return this.#functionOf(alias);
    const maker = this.#find(file, declared.madeBy);
    if (maker?.declared.kind !== 'function') return undefined;
    if (maker.declared.makes) return this.#function(maker.file, maker.declared.makes);
    const made = this.#find(maker.file, maker.declared.makesAlias);
    return made && this.#functionOf(made);
  }

  #atoms(file: string, atoms: TypeAtoms, depth: number = 0): TypeAtoms {
    const linked = atoms.flatMap((atom) => {
      if (atom[0] !== '@') return [atom];
      if (CORE_TYPES.has(atom.slice(1))) return [atom.slice(1)];
      const found = this.#find(file, atom.slice(1));
      if (found?.declared.kind === 'class') return [this.#classId(found)];
      return found?.declared.kind === 'type' && depth < 8
        ? this.#atoms(found.file, found.declared.atoms, depth + 1)
        : ['mixed'];
    });
    return [...new Set(linked)];
  }

  #function<T extends FunctionSignature>(file: string, signature: T): T {
    const result = this.#atoms(file, signature.result);
    const waits = (['promise', 'maybe', 'eventual'] as Waiting[]).find((way) => result.includes(`!${way}`));
    const parameters = signature.parameters.map((one) => ({ ...one, type: this.#atoms(file, one.type) }));
    return { ...signature, parameters, result: result.filter((atom) => atom[0] !== '!'), waits };
  }

  #classId({ file, name, declared }: Found): string {
    const id = `${file}#${name}`;
    if (this.classes[id] || declared.kind !== 'class') return id;
    const { signature } = declared;
    this.classes[id] = signature;
    const ids = (names: string[]): string[] => this.#atoms(file, names).filter((atom) => atom.includes('#'));
    this.classes[id] = {
      ...signature,
      parent: signature.parent && ids([signature.parent])[0],
      interfaces: ids(signature.interfaces),
      traits: ids(signature.traits),
      methods: mapValues(signature.methods, (method) => this.#function(file, method)),
      fields: mapValues(signature.fields, (field) => ({ ...field, type: this.#atoms(file, field.type) })),
    };
    return id;
  }
}

function imported(file: string, specifier: string): string {
  return specifier[0] === '.' ? posix.join(posix.dirname(file), specifier.replace(/\.js$/, '.ts')) : specifier;
}

export function writeSignatures(root: string): void {
  const cachePath = join(root, 'dist', '.signatures-cache.json');
  const summarizer = fileURLToPath(new URL('summarize.js', import.meta.url));
  const usable = existsSync(cachePath) && statSync(cachePath).mtimeMs > statSync(summarizer).mtimeMs;
  const linker = new Linker(root, usable ? JSON.parse(readFileSync(cachePath, 'utf8')) : {});
  const modules = Object.fromEntries(Object.entries(ENTRIES).map(([name, entry]) => [name, linker.module(entry)]));
  writeFileSync(
    join(root, 'dist', 'signatures.json'),
    JSON.stringify({ modules, classes: linker.classes } as Signatures),
  );
  writeFileSync(cachePath, JSON.stringify(linker.cache));
}
