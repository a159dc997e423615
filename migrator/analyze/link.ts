// Ties names to declarations: parents, interfaces and traits, the files that includes name, and classes in expressions.
import { posix } from 'node:path';
import { extensionOwning } from '../../runtime/php/request/optional-extensions.js';
import { calledName, helperCall, literal, shortName, textOf, type Expr } from '../parse/ast.js';
import { dormantClasses } from './dormant-classes.js';
import {
  findMethod,
  lineage,
  outermost,
  sources,
  type Callee,
  type ClassBinding,
  type ClassModel,
  type SourceModule,
  type Unit,
} from './model.js';
import { PathIndex, pathPattern } from './path-patterns.js';
import { addTo, type Program } from './program.js';
import { isFindable, isLoadedFirst, markFallbacks, precedesStockFunctions } from './rivals.js';
import { setStubsAside } from './stubs.js';
import { Cell } from './types.js';
import { isOwnCode } from './usual-types.js';

function sharedDepth(a: string, b: string): number {
  const [left, right] = [a.split('/'), b.split('/')];
  return left.findIndex((part, index) => part !== right[index]);
}

/** The classes that a name can mean in a module: the module's own, else the app's, else the runtime's. */
export function classesNamed(program: Program, name: string, from: SourceModule): readonly ClassModel[] {
  const key = name.toLowerCase();
  const builtin = program.builtins.classes.get(key);
  // PHP's own class wins over a polyfill, unless PHP may lack it.
  if (builtin && extensionOwning(builtin.name) && program.classes.has(key)) return program.classes.get(key)!;
  if (
    builtin?.runtimeModule === 'library' &&
    program.classes.get(key)?.every((cls) => cls.conditional || cls.module!.library || cls.module!.fallback) !== false
  )
    return [builtin];
  const declared = program.classes.get(key) ?? program.classes.get(program.classAliases.get(key) ?? '') ?? [];
  const own = declared.filter(({ module }) => module === from);
  const local = declared.filter(({ module }) => !module!.library);
  return own.length ? own : local.length ? local : builtin ? [builtin] : declared;
}

/** Of several classes with one name, the one that the framework loads or this file includes, or else the nearest. */
function inherited(program: Program, cls: ClassModel, name: string): ClassModel | undefined {
  const module = cls.module!;
  const builtin = program.builtins.classes.get(name.toLowerCase());
  const candidates = classesNamed(program, name, module).filter((one) => ![...lineage(one)].includes(cls));
  if (candidates.length < 2) {
    if (!candidates.length && !builtin) program.report('unknown-class', module.main, cls.decl!.line, name);
    return candidates[0] ?? builtin;
  }
  const first = candidates.find((one) => !one.conditional && isLoadedFirst(program, one.module!));
  if (first && module.path.startsWith(`${program.input.framework!.layout.application}/`)) return first;
  const included = new Set<SourceModule>();
  module.main.nodes.forEach((node) => node.included?.forEach((one) => included.add(one)));
  const named = candidates.filter((one) => included.has(one.module!));
  // An autoloader finds the file that is named after the class, and not a bundle that holds it too.
  const fileName = `/${name.replace(/[_\\]/g, '/')}.php`.toLowerCase();
  const autoloadable = candidates.filter((one) =>
    `/${one.module!.path}`.replaceAll('_', '/').toLowerCase().endsWith(fileName),
  );
  const [chosen] = [named, autoloadable, candidates.filter((one) => isFindable(one.module!)), candidates]
    .find(({ length }) => length)!
    .toSorted((a, b) => sharedDepth(b.module!.path, module.path) - sharedDepth(a.module!.path, module.path));
  if (named.length !== 1)
    program.report('ambiguous-parent', module.main, cls.decl!.line, `${name} in ${chosen.module!.path}`);
  return chosen;
}

function linkClass(program: Program, cls: ClassModel): void {
  const decl = cls.decl!;
  const resolve = (names: string[]): ClassModel[] =>
    names.flatMap((name) => inherited(program, cls, name) ?? []).filter((one) => one !== cls);
  cls.parent =
    decl.kind === 'enum' ? program.builtins.helperClasses.get('Enum') : resolve(decl.parent ? [decl.parent] : [])[0];
  const backed = decl.members.some((one) => one.kind === 'case' && one.initial);
  cls.interfaces = resolve([...decl.interfaces, ...(decl.kind === 'enum' ? [backed ? 'BackedEnum' : 'UnitEnum'] : [])]);
  cls.traits = resolve(decl.traits);
  for (const above of [cls.parent, ...cls.interfaces, ...cls.traits]) above?.children.push(cls);
}

function addTraitAliases(cls: ClassModel): void {
  for (const { trait, method, alias, visibility } of cls.decl!.traitRules) {
    const source = cls.traits.find(
      (one) => (!trait || one.name.toLowerCase() === trait.toLowerCase()) && findMethod(one, method),
    );
    const original = findMethod(source, method);
    const name = alias ?? method;
    if (original && !cls.methods.has(name.toLowerCase())) {
      cls.methods.set(name.toLowerCase(), {
        ...original,
        name,
        key: name,
        owner: cls,
        visibility: visibility ?? original.visibility,
        aliasOf: original,
      });
    }
  }
}

/** Whether a file has run by the time that another uses its class. What an autoloader knows may not have, whoever else includes it. */
function isIncluded(program: Program, home: SourceModule, user: SourceModule): boolean {
  if (!home.includedByName) return false;
  if (!home.library && program.framework !== 'ci4') return true;
  return user.main.nodes.some((node) => node.included?.length === 1 && node.included[0] === home);
}

export function bindClass(program: Program, name: string, unit: Unit): ClassBinding {
  const { owner, module } = unit;
  if (name === 'self' || name === 'static')
    return { candidates: owner && owner.kind !== 'trait' ? [owner] : [], via: 'import' };
  if (name === 'parent') return { candidates: owner?.parent ? [owner.parent] : [], via: 'import' };
  const candidates = classesNamed(program, name, module);
  const home = candidates[0]?.module;
  const onDemand = candidates[0]?.conditional && candidates[0] !== owner;
  const ready =
    !home ||
    !program.hasAutoloader ||
    (home === module ? !onDemand : !home.hasEffects || isIncluded(program, home, module));
  if (candidates.length === 1 && ready) return { candidates, via: 'import' };
  const canWait = program.hasAutoloader && outermost(unit) !== owner?.initializers;
  return { candidates, via: canWait ? 'autoload' : 'lookup' };
}

const HELPER_FILE = /_helper\.php$/i;

/** The functions that a call can reach. One means that it can be imported. */
export function functionsNamed(program: Program, names: readonly (string | undefined)[]): readonly Callee[] {
  for (const name of names) {
    const key = name?.toLowerCase() ?? '';
    const builtin = program.builtins.functions.get(key);
    const declared = program.functions.get(key) ?? [];
    // An app that declares a built-in's name outright ran on a PHP without it.
    const outright = declared.filter(({ conditional, module }) => !conditional && !module.library && !module.fallback);
    if (builtin?.runtimeModule === 'library' && outright.length === 1) return [outright[0].callee];
    // A polyfill for an optional extension is used or not as the configuration says.
    if (builtin?.runtimeModule === 'library' && !(declared.length && extensionOwning(key))) return [builtin];
    if (builtin && program.coreFunctions.has(key) && declared.every(({ module }) => HELPER_FILE.test(module.path)))
      return [builtin];
    const replacing = declared.filter(
      ({ conditional, module }) => !conditional && precedesStockFunctions(program, module),
    );
    if (builtin && replacing.length === 1) return [replacing[0].callee];
    if (declared.length || builtin) return [...declared.map(({ callee }) => callee), ...(builtin ? [builtin] : [])];
  }
  return [];
}

/** The class that `'Name'` or `Name::class` names. */
function writtenClass(node: Expr | undefined): string | undefined {
  const written = node?.kind === 'classConstant' && node.name === 'class' ? node.cls : textOf(node);
  return typeof written === 'string' ? written.replace(/^\\/, '') : undefined;
}

function noteUse(program: Program, node: Expr, unit: Unit): void {
  const text = textOf(node);
  if (text && text.length < 120 && /^[\w\\:]+$/.test(text))
    program.namesInStrings.add(shortName(text).split('::').at(-1)!.toLowerCase());
  const name = calledName(node);
  if (
    node.kind === 'call' &&
    /^(?:(?:function|class|interface|trait|method)_exists|is_callable|defined)$/.test(name!)
  ) {
    const probed = node.args[name === 'method_exists' ? 1 : 0]?.value;
    const written = writtenClass(probed?.kind === 'array' ? probed.items[1]?.value : probed);
    if (written) program.probed.add(shortName(written).split('::').at(-1)!.toLowerCase());
  }
  if (name === 'class_alias' && node.kind === 'call') {
    const [original, alias] = node.args.map(({ value }) => writtenClass(value)?.toLowerCase());
    if (original && alias) program.classAliases.set(alias, original);
  }
  if (node.kind === 'methodCall' && !node.args.length && (node.name === 'getLine' || node.name === 'getFile'))
    program.readsPositions ||= isOwnCode(unit) && !/(?:^|\/)errors\//.test(unit.module.path);
  if (name === 'spl_autoload_register') program.hasAutoloader = true;
  if (name === 'set_error_handler' && !program.framework) program.strictWarnings = true;
  const defined = name === 'define' && node.kind === 'call' ? textOf(node.args[0]?.value) : undefined;
  if (defined && !program.constants.has(defined)) program.constants.set(defined, new Cell());
  if (node.kind === 'invoke')
    program.namesArguments ||= node.args.some((argument) => argument.name ?? (argument.spread && program.php >= 80000));
  if (node.kind === 'methodCall') program.rebindsClosures ||= /^(?:bindTo|call)$/i.test(String(node.name));
  if (node.kind !== 'staticCall' || node.cls !== 'Closure' || node.name !== 'bind') return;
  program.rebindsClosures = true;
  // Composer's autoloader fills its own private properties this way.
  const [closure, , scope] = node.args.map(({ value }) => value);
  const named = writtenClass(scope);
  if (closure?.unit && named && !/^(?:self|static|parent)$/.test(named)) closure.unit.boundScope = named;
}

/** PHP autoloads a class's parent, traits and interfaces first. That must still happen where their files do something. */
function loadParentsWithEffects(program: Program): void {
  const loaded = new Set<string>();
  for (let changed = true; changed;) {
    changed = false;
    for (const module of program.modules) {
      const included = new Set<SourceModule | undefined>();
      module.main.nodes.forEach(
        (node) => node.kind === 'include' && (node.included ?? [undefined]).forEach((one) => included.add(one)),
      );
      const needsLoading = (above: ClassModel | undefined): boolean =>
        Boolean(above?.module?.hasEffects) && above!.module !== module && !included.has(above!.module);
      const pending = module.classes
        .filter((cls) => program.hasAutoloader && !cls.conditional)
        .flatMap((cls) =>
          [cls.parent, ...cls.traits, ...cls.interfaces]
            .filter(needsLoading)
            .map((above) => [cls, above!])
            .filter(([, above]) => !loaded.has(`${cls.id} ${above.id}`)),
        );
      for (const [cls, above] of pending) {
        const { body } = module.main;
        const at = body.findIndex((statement) => statement.kind === 'class' && statement.decl === cls.decl);
        const { line } = body[at];
        const value = helperCall('loadClass', [literal(above.name, line)], line);
        body.splice(at, 0, { kind: 'expression', value, line });
        module.main.nodes.push(value);
        loaded.add(`${cls.id} ${above.id}`);
      }
      if (!module.hasEffects && (pending.length || [...included].some((one) => one?.hasEffects ?? true)))
        changed = module.hasEffects = true;
    }
  }
}

export function link(program: Program): void {
  const paths = new PathIndex(program.modules);
  program.hasAutoloader ||= program.functions.has('__autoload');
  for (const unit of program.units) {
    unit.nodes.forEach((node) => {
      noteUse(program, node, unit);
      const pattern = node.kind === 'include' ? pathPattern(node.path) : undefined;
      if (!pattern) return;
      node.included = paths.find(pattern);
      const named = pattern.fileName ?? (node.included.length < 4 ? posix.basename(node.included[0]?.path ?? '') : '');
      for (const module of named ? node.included : []) module.includedByName = true;
    });
  }
  for (const name of program.constants.keys()) if (extensionOwning(name)) program.builtins.constants.delete(name);
  markFallbacks(program);
  setStubsAside(program);
  const classes = program.userClasses;
  for (const { name, module } of [...program.classes.values()].flat()) {
    const stock = program.builtins.classes.get(name.toLowerCase());
    // What the runtime says is of its own class is then of the app's.
    if (stock && stock.runtimeModule !== 'library' && !module!.library)
      stock.children.push(...program.classes.get(name.toLowerCase())!.filter((one) => !stock.children.includes(one)));
  }
  for (const cls of classes) linkClass(program, cls);
  // A trait's own aliases come before those of what uses it.
  for (const cls of classes.toSorted((a, b) => sources(a).length - sources(b).length)) addTraitAliases(cls);
  loadParentsWithEffects(program);
  const dormant = dormantClasses(program);
  for (const cls of [...classes, ...program.builtins.allClasses].filter((one) => !dormant.has(one)))
    for (const [name, method] of cls.methods) addTo(program.methods, name, method);
}
