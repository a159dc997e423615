// The runtime's functions, classes and constants, as the app's PHP version and framework line see them.
import { existsSync, readFileSync } from 'node:fs';
import type { ClassSignature, FunctionSignature, ModuleName, Signatures, TypeAtoms } from '../signatures/signature.js';
import type { Callee, ClassModel } from './model.js';
import {
  ANY_ARRAY,
  ARRAY,
  BOOL,
  Kind,
  MIXED,
  NEVER,
  NULL,
  NUMBER,
  STRING,
  UNDEFINED,
  WIDE,
  instanceOf,
  typeOf,
  unionOf,
  type Type,
} from './types.js';

const ATOMS: Readonly<Record<string, Type>> = {
  string: STRING,
  number: NUMBER,
  boolean: BOOL,
  true: typeOf(Kind.true),
  false: typeOf(Kind.false),
  failure: typeOf(Kind.false),
  null: NULL,
  undefined: UNDEFINED,
  void: UNDEFINED,
  never: NEVER,
  function: typeOf(Kind.closure),
  Numeric: WIDE,
  PhpArray: ARRAY,
  AnyArray: ANY_ARRAY,
};

let signatures: Signatures | undefined;

function readSignatures(): Signatures {
  const places = ['../../signatures.json', '../../dist/signatures.json'].map((path) => new URL(path, import.meta.url));
  return (signatures ??= JSON.parse(readFileSync(places.find(existsSync) ?? places[0], 'utf8')));
}

export function versionId(version: string): number {
  const [major, minor = 0, patch = 0] = version.split('.').map((part) => Number.parseInt(part));
  return major * 10000 + minor * 100 + patch;
}

let classCount = 0;

export function newClass(name: string, kind: ClassModel['kind']): ClassModel {
  return {
    id: classCount++,
    name,
    kind,
    conditional: false,
    interfaces: [],
    traits: [],
    children: [],
    methods: new Map(),
    properties: new Map(),
    statics: new Map(),
    constants: new Map(),
    mentioned: new Set(),
    uses: new Map(),
    writesAnyProperty: false,
  };
}

function runtimeCallee(key: string, signature: FunctionSignature): Callee {
  const parameters = signature.parameters.map((one) => ({
    name: one.name,
    passing: one.type.includes('Ref')
      ? ('ref' as const)
      : one.type.includes('InPlace')
        ? ('inPlace' as const)
        : ('value' as const),
    optional: Boolean(one.optional),
    variadic: Boolean(one.rest),
    // An optional parameter with no default may be told from a `null` one.
    hasDefault: Boolean(one.hasDefault),
    callback: one.type.includes('Callable'),
  }));
  return {
    name: signature.name ?? key.split('$')[0],
    key,
    parameters,
    returnsRef: signature.result.includes('Ref'),
    signature,
  };
}

export class Builtins {
  /** By lower-case PHP name. */
  readonly functions: Map<string, Callee> = new Map();
  readonly classes: Map<string, ClassModel> = new Map();
  /** Functions that only other PHP versions have. */
  readonly otherVersions: Set<string> = new Set();
  readonly constants: Map<string, { module: ModuleName; type: Type }> = new Map();
  /** The language helpers, by export name. */
  readonly helpers: Map<string, Callee> = new Map();
  readonly helperClasses: Map<string, ClassModel> = new Map();
  readonly #byId: Map<string, ClassModel> = new Map();

  constructor(php: number, framework?: 'classic' | 'ci4') {
    const line = php - (php % 100);
    for (const runtimeModule of ['language', 'library', ...(framework ? [framework] : [])] as ModuleName[]) {
      const { functions, classes, constants } = readSignatures().modules[runtimeModule];
      const language = runtimeModule === 'language';
      for (const [key, signature] of Object.entries(functions)) {
        const callee = { ...runtimeCallee(key, signature), runtimeModule };
        const present = line >= versionId(signature.since ?? '0') && line <= versionId(signature.until ?? '99');
        if (language) this.helpers.set(key, callee);
        else if (present) this.functions.set(callee.name.toLowerCase(), callee);
        else this.otherVersions.add(callee.name.toLowerCase());
      }
      for (const [exportName, id] of Object.entries(classes)) {
        const cls = this.#model(id);
        if (!cls.exportName || exportName === cls.name) Object.assign(cls, { exportName, runtimeModule });
        // The classic `View` is only the type of a view's `this`.
        if (language || (runtimeModule === 'classic' && exportName === 'View')) this.helperClasses.set(exportName, cls);
        else if (!this.classes.has(cls.name.toLowerCase()) || exportName === cls.name)
          this.classes.set(cls.name.toLowerCase(), cls);
      }
      if (!language)
        for (const [name, atoms] of Object.entries(constants))
          this.constants.set(name, { module: runtimeModule, type: this.type(atoms) });
    }
  }

  get allClasses(): Iterable<ClassModel> {
    return this.#byId.values();
  }

  /** `self` is what `this` stands for. */
  type(atoms: TypeAtoms, self: Type = MIXED): Type {
    return unionOf(
      atoms.map((atom) =>
        atom === 'this' ? self : atom.includes('#') ? instanceOf(this.#model(atom)) : (ATOMS[atom] ?? MIXED),
      ),
    );
  }

  #model(id: string): ClassModel {
    const known = this.#byId.get(id);
    if (known) return known;
    const signature = readSignatures().classes[id];
    const cls = newClass(signature.name, signature.kind);
    this.#byId.set(id, cls);
    cls.parent = signature.parent ? this.#model(signature.parent) : undefined;
    cls.interfaces = signature.interfaces.map((one) => this.#model(one));
    cls.traits = signature.traits.map((one) => this.#model(one));
    for (const above of [cls.parent, ...cls.interfaces, ...cls.traits]) above?.children.push(cls);
    this.#addMembers(cls, signature);
    return cls;
  }

  #addMembers(owner: ClassModel, { methods, fields }: ClassSignature): void {
    for (const [key, method] of Object.entries(methods)) {
      const callee = {
        ...runtimeCallee(key, method),
        owner,
        isStatic: method.isStatic,
        visibility: method.visibility ?? 'public',
        abstract: method.abstract,
      } as const;
      owner.methods.set(callee.name.toLowerCase(), callee);
    }
    for (const [key, field] of Object.entries(fields)) {
      const name = key[0] === '$' ? key.slice(1) : key.split('$')[0];
      const type = this.type(field.type, instanceOf(owner));
      if (field.isStatic && key[0] !== '$') owner.constants.set(name, { key, type });
      else
        (field.isStatic ? owner.statics : owner.properties).set(name, {
          name,
          key,
          owner,
          visibility: field.visibility ?? 'public',
          runtimeType: type,
        });
    }
  }
}
