// What the migrator knows of the runtime. The build reads it from the runtime's own declarations.

/** How a result may come late: always a promise, sometimes one, or only if a callback's was. */
export type Waiting = 'promise' | 'maybe' | 'eventual';

/** The alternatives of a type: TypeScript's own words (`string`, `false`, `this`), the core's (`PhpArray`, `Ref`), or a class's id. */
export type TypeAtoms = string[];

export interface ParameterSignature {
  name: string;
  type: TypeAtoms;
  optional?: boolean;
  rest?: boolean;
  /** Passing `undefined` would not mean `null`. */
  hasDefault?: boolean;
}

export interface FunctionSignature {
  parameters: ParameterSignature[];
  result: TypeAtoms;
  waits?: Waiting;
  prints?: boolean;
  /** How its answers can differ from PHP's: in a way that a page may show, or in a lesser one. */
  differs?: string;
  limit?: string;
  since?: string;
  until?: string;
  /** The PHP name, where it is not the exported one. */
  name?: string;
}

export interface MemberModifiers {
  isStatic?: boolean;
  visibility?: 'protected' | 'private';
  abstract?: boolean;
}

export interface ClassSignature {
  /** The PHP name. */
  name: string;
  kind: 'class' | 'interface' | 'trait' | 'enum';
  parent?: string;
  interfaces: string[];
  traits: string[];
  /** By JavaScript key. */
  methods: Record<string, FunctionSignature & MemberModifiers>;
  fields: Record<string, { type: TypeAtoms } & MemberModifiers>;
}

export interface ModuleSignature {
  functions: Record<string, FunctionSignature>;
  /** Export name → class id. */
  classes: Record<string, string>;
  constants: Record<string, TypeAtoms>;
}

export type ModuleName = 'language' | 'library' | 'classic' | 'ci4';

export interface Signatures {
  modules: Record<ModuleName, ModuleSignature>;
  /** By id: `path#Name`. */
  classes: Record<string, ClassSignature>;
}
