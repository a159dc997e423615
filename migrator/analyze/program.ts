import { commonFunctions } from '../../runtime/codeigniter/classic/common-functions.js';
import { flagsFor } from '../../runtime/codeigniter/versions.js';
import { finding, type Finding, type FindingCode } from '../report/finding.js';
import type { TranslateInput } from '../translate-types.js';
import { Builtins, versionId } from './builtins.js';
import { unitName, type Callee, type ClassModel, type SourceModule, type Unit } from './model.js';
import type { Cell, Type } from './types.js';

export function addTo<K, V>(table: Map<K, V[]>, key: K, value: V): void {
  const list = table.get(key);
  if (list) list.push(value);
  else table.set(key, [value]);
}

/** The whole app, and the facts that belong to no one node. */
export class Program {
  /** As `PHP_VERSION_ID`. */
  readonly php: number;
  readonly framework?: 'classic' | 'ci4';
  /** Whether the framework loads a `MY_` helper, which it did not before 1.6. */
  readonly extendsHelpers: boolean;
  /** The functions that 1.x to 3.x declare before they load a helper. */
  readonly coreFunctions: ReadonlySet<string>;
  /** 1 to 4, or 0 for a lone script. */
  readonly major: number;
  readonly builtins: Builtins;
  readonly modules: SourceModule[] = [];
  /** The app's own, by lower-case name. */
  readonly functions: Map<string, Unit[]> = new Map();
  readonly classes: Map<string, ClassModel[]> = new Map();
  /** The app's and the runtime's, by lower-case name. */
  readonly methods: Map<string, Callee[]> = new Map();
  /** The constants that the app defines by a literal name. */
  readonly constants: Map<string, Cell<Unit>> = new Map();
  /** The lower-case strings that could name a function, a method or a class. */
  readonly namesInStrings: Set<string> = new Set();
  /** The lower-case names that the app passes to `function_exists` and its kin. */
  readonly probed: Set<string> = new Set();
  /** Variables that some function reaches with `global` or `$GLOBALS`; `*` if it could be any. */
  readonly globalNames: Set<string> = new Set();
  /** Properties that are written into, through `$this` or anything else. */
  readonly mutatedProperties: Set<string> = new Set();
  readonly mutatedFromOutside: Set<string> = new Set();
  /** What is stored in a property of an object whose class is unknown. */
  readonly strayStores: Map<string, Cell<Unit>> = new Map();
  /** What CodeIgniter's loader puts on the controller. */
  readonly loadedMembers: Map<string, Type> = new Map();
  readonly magicCalls: Set<string> = new Set();
  /** The positions at which a function or method that is called by a computed name may take a reference. */
  readonly dynamicRefs: Record<'functions' | 'methods' | 'constructors', Set<number>> = {
    functions: new Set(),
    methods: new Set(),
    constructors: new Set(),
  };
  readonly findings: Finding[] = [];
  readonly findingUnits: Map<Finding, Unit> = new Map();
  readonly uses: { resolved: Map<string, number>; missing: Map<string, number> } = {
    resolved: new Map(),
    missing: new Map(),
  };
  hasAutoloader: boolean;
  /** `subclass_prefix`, once it has been read from the configuration. */
  subclassPrefix: string | undefined;
  /** PHP's warnings become exceptions, so those that plain JavaScript would not give are checked for. */
  strictWarnings: boolean;
  rebindsClosures: boolean = false;
  /** What `class_alias` is seen to name: lower-case alias → lower-case class. */
  readonly classAliases: Map<string, string> = new Map();
  /** The app asks an exception for its file or line, so each `new` of one says where it stands. */
  readsPositions: boolean = false;
  /** The app asks reflection for declared types. */
  reflectsTypes: boolean = false;
  /** The app catches `TypeError`, so each names its subject, and every typed property is checked. */
  catchesTypeErrors: boolean = false;
  /** Something that may be a closure is called with a named argument. */
  namesArguments: boolean = false;
  generatesCode: boolean = false;
  /** The file to blame if analysis fails now. */
  reading: SourceModule | undefined;
  /** A missing key may become an exception, depending on the environment. */
  get reportsMissingKeys(): boolean {
    return this.strictWarnings || this.framework === 'ci4';
  }

  readonly #reported: Set<string> = new Set();

  constructor(readonly input: TranslateInput) {
    this.php = versionId(input.php);
    this.major = input.framework ? Number.parseInt(input.framework.release) : 0;
    this.framework = this.major ? (this.major < 4 ? 'classic' : 'ci4') : undefined;
    const flags = input.framework && flagsFor(input.framework.release);
    this.extendsHelpers = flags?.helperExtensions ?? true;
    this.coreFunctions = new Set(this.framework === 'classic' ? ['get_instance', ...commonFunctions(flags!)] : []);
    this.builtins = new Builtins(this.php, this.framework);
    this.hasAutoloader = this.framework === 'ci4' || Boolean(input.framework?.layout.vendor ?? input.generated);
    this.strictWarnings = this.framework === 'ci4' && this.php >= 80000;
  }

  get units(): Unit[] {
    return this.modules.flatMap(({ units }) => units);
  }

  get userClasses(): ClassModel[] {
    return this.modules.flatMap(({ classes }) => classes);
  }

  /** Counts one use of a function or class that the app does not declare. */
  countUse(name: string, found: boolean): void {
    const counts = this.uses[found ? 'resolved' : 'missing'];
    counts.set(name.toLowerCase(), (counts.get(name.toLowerCase()) ?? 0) + 1);
  }

  /** `report`, unless this `place` has had the same already. */
  reportOnce(place: string, code: FindingCode, unit: Unit, line: number, subject: string): void {
    const identity = `${code} in ${place} ${subject}`;
    if (!this.#reported.has(identity)) this.report(code, unit, line, subject);
    this.#reported.add(identity);
  }

  report(code: FindingCode, unit: Unit, line: number, subject: string = ''): Finding {
    const made = { ...finding(code, unit.module.path, line, subject), within: unitName(unit) };
    const identity = `${code} ${made.file} ${line} ${subject}`;
    if (!this.#reported.has(identity)) {
      this.#reported.add(identity);
      this.findings.push(made);
      this.findingUnits.set(made, unit);
    }
    return made;
  }
}
