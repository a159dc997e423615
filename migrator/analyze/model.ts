// The program as analysis knows it. Analysis leaves its facts here and on the nodes; the emitter only reads them.
import type { ClassDecl, ConstantDecl, Expr, FunctionDecl, PropertyDecl, Stmt, Visibility } from '../parse/ast.js';
import type { Finding } from '../report/finding.js';
import type { FunctionSignature, ModuleName } from '../signatures/signature.js';
import type { Cell, Type } from './types.js';

export interface SourceModule {
  /** Part of a template engine: what it includes or evaluates may be PHP that it wrote. */
  runsGenerated?: boolean;
  /** Of the PHP file, relative to the app's root. */
  path: string;
  /** A package's or the framework's file, converted because the app reaches it. */
  library: boolean;
  /** It lies where apps keep other people's libraries, and knows nothing of CodeIgniter. */
  bundled?: boolean;
  strictTypes: boolean;
  main: Unit;
  units: Unit[];
  functions: Unit[];
  classes: ClassModel[];
  /** The namespace that its exports share, if they do. */
  namespace: string;
  /** Why it could not be read. Including it throws. */
  failure?: Finding;
  /** Its top-level code does more than include other files. */
  hasEffects: boolean;
  /** An `include` names it. */
  includedByName: boolean;
  /** It is included only after a test of what PHP has, so it does not displace what PHP has. */
  fallback?: boolean;
  /** Methods that a call by name can reach from this file only, by lower-case name. */
  moreMethods?: Map<string, Callee[]>;
}

export interface Variable {
  name: string;
  index: number;
  /** Where its first value comes from. */
  origin: 'local' | 'parameter' | 'captured' | 'scope';
  /** It is written into, so it holds an array of its own. */
  mutated: boolean;
  /** It lives in a `Ref`. */
  boxed: boolean;
  /** It, or if it is not boxed an element of it, is bound by reference to something that outlives it. */
  holdsReference: boolean;
  /** `compact` may find it unset, so a null in it must not look so. */
  compacted?: boolean;
  /** Its name is given to another reference, or unset. */
  rebound?: boolean;
  /** The `order` of the last write into it, and of the last assignment; a loop's end if that is in one. */
  mutatedUntil: number;
  writtenUntil: number;
  /** Of every value it is given. */
  type: Type;
  /** For its annotation. */
  usual?: Type;
  /** Some read can come before any assignment. */
  readUnset: boolean;
}

/** 0: never waits. 1: may, since it calls something unknown. 2: calls a method by a name that some I/O has. 3: reaches I/O. */
export type Level = 0 | 1 | 2 | 3;

/** A body of code: a file's top level, a function, a method or a closure. */
export interface Unit {
  /** The class whose private members `Closure::bind` lets this closure use. */
  boundScope?: string;
  kind: 'file' | 'function' | 'method' | 'closure';
  module: SourceModule;
  fn: FunctionDecl;
  body: Stmt[];
  /** Every expression in the body, each before its operands. */
  nodes: Expr[];
  /** The class that it is written in. */
  owner?: ClassModel;
  /** What a closure is written in. */
  parent?: Unit;
  callee: Callee;
  isStatic: boolean;
  /** A function that exists only once its line has run. */
  conditional: boolean;
  variables: Map<string, Variable>;
  /** Its variables are named at run time, so they live in a `Scope`. */
  dynamicScope: boolean;
  generator: boolean;
  usesArguments: boolean;
  usesThis: boolean;
  /** It passes a reference to a method that was only found by its name. */
  assumedReferences?: boolean;
  /** It names `static`, or calls a method that could. */
  usesCalledClass?: boolean;
  hasGoto: boolean;
  result: Cell<Unit>;
  /** What callers are seen to pass. */
  argumentTypes?: Cell<Unit>[];
  /** The types of what a closure captures. */
  captures: Map<string, Cell<Unit>>;
  level: Level;
  prints: boolean;
  /** `steps` is synchronous until something really waits, for code that is called where nothing can wait. */
  mode: 'sync' | 'async' | 'steps';
  /** Its caller cannot wait. */
  mustNotWait: boolean;
}

export interface CalleeParameter {
  name: string;
  passing: 'value' | 'ref' | 'inPlace';
  optional: boolean;
  variadic: boolean;
  /** Passing `undefined` would not mean `null`. */
  hasDefault: boolean;
  callback: boolean;
}

/** A function or method, the app's (`unit`) or the runtime's (`signature`). */
export interface Callee {
  name: string;
  /** Its export or member name. */
  key: string;
  parameters: CalleeParameter[];
  returnsRef: boolean;
  unit?: Unit;
  signature?: FunctionSignature;
  runtimeModule?: ModuleName;
  owner?: ClassModel;
  isStatic?: boolean;
  visibility?: Visibility;
  /** The trait method that this is another name for. */
  aliasOf?: Callee;
  /** Generated code overrides it, so its own body says nothing of its result. */
  overriddenUnseen?: boolean;
  abstract?: boolean;
}

export interface Property {
  name: string;
  key: string;
  owner: ClassModel;
  visibility: Visibility;
  /** Absent for one that code only mentions, and for the runtime's. */
  decl?: PropertyDecl;
  /** What the runtime declares it to hold. */
  runtimeType?: Type;
}

/** What the classes of one family do with one property. */
export interface PropertyUse {
  cell: Cell<Unit>;
  assigned: boolean;
  mutated: boolean;
  /** It is unset, or written through a reference. */
  unpredictable: boolean;
}

export interface ClassModel {
  id: number;
  /** The full PHP name. */
  name: string;
  kind: ClassDecl['kind'];
  /** Absent for a runtime class that is not exported. */
  exportName?: string;
  decl?: ClassDecl;
  module?: SourceModule;
  runtimeModule?: ModuleName;
  conditional: boolean;
  parent?: ClassModel;
  interfaces: ClassModel[];
  traits: ClassModel[];
  /** Those that extend, implement or use it. */
  children: ClassModel[];
  /** Its own, by lower-case name. */
  methods: Map<string, Callee>;
  properties: Map<string, Property>;
  statics: Map<string, Property>;
  constants: Map<string, { key: string; decl?: ConstantDecl; type?: Type }>;
  /** The properties that its code names on `$this`. */
  mentioned: Set<string>;
  uses: Map<string, PropertyUse>;
  /** It assigns to `$this->$name`. */
  writesAnyProperty: boolean;
  /** Before PHP 8: one of its methods that is not static is called on the class, with no `$this`. */
  calledWithoutObject?: boolean;
  /** No class, but a note on what an array or a row holds. */
  marker?: boolean;
  /** Its `__get` hands on to the controller. */
  forwardsToController?: boolean;
  /** Holds the first values of its members. */
  initializers?: Unit;
}

/** How code reaches a class that it names. */
export interface ClassBinding {
  candidates: readonly ClassModel[];
  /** `import`ed, looked up among those that exist, or asked of the autoloaders. */
  via: 'import' | 'lookup' | 'autoload';
}

export interface CallFacts {
  targets: readonly Callee[];
  /** `exact`: the targets are all it can reach. `name`: every method of that name. `unknown`: anything. */
  precision: 'exact' | 'name' | 'unknown';
  /** It may end in `__call`; these are the candidates. */
  magic: readonly Callee[];
  /** The receiver's type declares the method. */
  declared: boolean;
  /** The type that these were found for. */
  receiver?: Type;
  /** The receiver was thought to be of a class that lacks it. */
  absent?: boolean;
  /** If no method was found, that is no finding. */
  excused?: boolean;
  /** The JavaScript name to call. Absent when the call is made by name at run time. */
  key?: string;
}

export interface PropertyFacts {
  /** Absent when it is reached by name at run time. */
  key?: string;
  /** It holds an array of its own. */
  owned: boolean;
  /** The receiver's type has it. */
  declared: boolean;
  /** `__get` may answer. */
  magic: boolean;
}

declare module '../parse/ast.js' {
  interface Parameter {
    /** Every caller is known, and passes its declared type. */
    proven?: boolean;
  }

  interface ExprFacts {
    type?: Type;
    /** For annotations: see usual-types.ts. */
    usual?: Type;
    /** Its place in its unit's order of evaluation. */
    order?: number;
    call?: CallFacts;
    binding?: ClassBinding;
    access?: PropertyFacts;
    /** A closure's code, and an anonymous class. */
    unit?: Unit;
    model?: ClassModel;
    /** What an `include` may name; absent if it could be anything. */
    included?: readonly SourceModule[];
    /** Its own result may be a promise. For a `foreach` subject, see `iterationWaits`. */
    waits?: boolean;
    iterationWaits?: boolean;
    /** Making text of it may wait. */
    textWaits?: boolean;
    /** It may print. */
    prints?: boolean;
    /** The right side may change the left, so it is evaluated first, as in PHP. */
    valueFirst?: boolean;
    /** A variable that may be unset here, where PHP's warning is an exception. */
    checked?: boolean;
    /** A number that was declared an `int`. */
    whole?: boolean;
    /** What a call asks for that the runtime lacks. An error stands in its place. */
    unsupported?: string;
    /** A `file_get_contents` that looks like an HTTP request. */
    remote?: boolean;
    maybeUnset?: boolean;
    /** An operand that holds the variable which the result is assigned to. */
    feedsItself?: boolean;
    /** For a call of the class's own method by a computed name: the positions at which one of them takes a reference. */
    referencePositions?: ReadonlySet<number>;
    /** An `=&` that really shares storage. */
    binds?: boolean;
  }
}

export function* lineage(cls: ClassModel | undefined): Generator<ClassModel> {
  for (let link = cls; link; link = link.parent) yield link;
}

/** The class with its traits, then each ancestor with its own: where its members come from. */
export function sources(cls: ClassModel | undefined): ClassModel[] {
  return [...lineage(cls)].flatMap((link) => [link, ...link.traits.flatMap(sources)]);
}

const supertypeLists = new WeakMap<ClassModel, ClassModel[]>();
const descendantLists = new WeakMap<ClassModel, ClassModel[]>();

/** `sources`, then every interface. Ask only once classes are linked. */
export function supertypes(cls: ClassModel): readonly ClassModel[] {
  if (!supertypeLists.has(cls)) {
    const all = sources(cls);
    supertypeLists.set(cls, [...new Set([...all, ...all.flatMap((link) => link.interfaces.flatMap(supertypes))])]);
  }
  return supertypeLists.get(cls)!;
}

export function descendants(cls: ClassModel): readonly ClassModel[] {
  if (!descendantLists.has(cls))
    descendantLists.set(cls, [...new Set(cls.children.flatMap((child) => [child, ...descendants(child)]))]);
  return descendantLists.get(cls)!;
}

export function findMethod(cls: ClassModel | undefined, name: string): Callee | undefined {
  const lower = name.toLowerCase();
  return (
    cls &&
    supertypes(cls)
      .find((link) => link.methods.has(lower))
      ?.methods.get(lower)
  );
}

/** A subclass that names its parent's private property has one of its own, which nothing declares. */
export function findProperty(cls: ClassModel, name: string): Property | undefined {
  let mentioned = false;
  for (const link of supertypes(cls)) {
    const property = link.properties.get(name);
    if (property)
      return mentioned && property.decl?.visibility === 'private' && link.kind === 'class' ? undefined : property;
    mentioned ||= link.kind === 'class' && link.mentioned.has(name);
  }
  return undefined;
}

export function inherits(cls: ClassModel | undefined, ...names: string[]): boolean {
  return cls !== undefined && supertypes(cls).some(({ name }) => names.includes(name));
}

/** The function, method or file that a closure is written in. */
export function outermost(unit: Unit): Unit {
  return unit.parent ? outermost(unit.parent) : unit;
}

export function unitName(unit: Unit): string | undefined {
  const { kind, owner, fn } = outermost(unit);
  return kind === 'file' ? undefined : owner ? `${owner.name}::${fn.name}` : fn.name;
}

export function parameterAt({ parameters }: Callee, position: number, name?: string): CalleeParameter | undefined {
  const last = parameters.at(-1);
  return (
    (name ? parameters.find((one) => one.name === name) : parameters[position]) ?? (last?.variadic ? last : undefined)
  );
}

export type CallNode = Extract<Expr, { args: unknown }>;

export const SUPERGLOBALS: ReadonlySet<string> = new Set([
  '_SERVER',
  '_GET',
  '_POST',
  '_COOKIE',
  '_FILES',
  '_ENV',
  '_REQUEST',
  '_SESSION',
]);

export function isLocalName(name: string): boolean {
  return name !== 'this' && name !== 'GLOBALS' && !SUPERGLOBALS.has(name);
}
