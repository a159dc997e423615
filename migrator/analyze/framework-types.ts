// What CodeIgniter's loader and factories make, read from the names that the app gives them.
import { posix } from 'node:path';
import { calledName, shortName, textOf, type Expr } from '../parse/ast.js';
import { indexChain } from '../parse/walk.js';
import { classesNamed } from './link.js';
import { findMethod, type Callee, type ClassModel, type SourceModule, type Unit, type Variable } from './model.js';
import type { Program } from './program.js';
import { MIXED, NEVER, instanceOf, union, unionOf, type Type } from './types.js';

function addLoaded(program: Program, unit: Unit, kind: string, written: string, alias?: string): void {
  const name = posix.basename(written, '.php');
  const named = (prefix: string): readonly ClassModel[] => classesNamed(program, prefix + name, unit.module);
  const stock = kind === 'model' ? [] : named('CI_');
  const replacements = named('').filter(({ module }) => /\blibraries\//i.test(module?.path ?? ''));
  const found = stock.length ? [...[named('MY_'), stock].find(({ length }) => length)!, ...replacements] : named('');
  const standard = { user_agent: 'agent', unit_test: 'unit' }[name.toLowerCase()];
  const member = alias || (kind === 'model' ? name : (standard ?? name.toLowerCase()));
  const type = found.length ? unionOf(found.map(instanceOf)) : MIXED;
  program.loadedMembers.set(member, union(program.loadedMembers.get(member) ?? NEVER, type));
}

function addAll(program: Program, unit: Unit, kind: string, names: Expr, alias?: Expr): void {
  if (alias && alias.kind !== 'literal') return;
  for (const { key, value } of names.kind === 'array' ? names.items : [{ key: undefined, value: names }]) {
    const [written, renamed] = textOf(key) ? [textOf(key), textOf(value)] : [textOf(value), textOf(alias)];
    if (written && written !== 'database') addLoaded(program, unit, kind, written, renamed);
  }
}

function addAutoloaded(program: Program, unit: Unit, section: string | undefined, names: Expr): void {
  if (section === 'libraries' || section === 'drivers' || section === 'model') addAll(program, unit, section, names);
}

/** Fills `loadedMembers` from `$this->load->model(…)`, `->library(…)` and autoload.php. */
export function findLoadedMembers(program: Program): void {
  if (program.framework !== 'classic') return;
  for (const unit of program.units) {
    unit.nodes.forEach((node) => {
      if (
        node.kind === 'methodCall' &&
        node.object.kind === 'property' &&
        node.object.name === 'load' &&
        node.args.length
      ) {
        if (node.name === 'model') addAll(program, unit, 'model', node.args[0].value, node.args[1]?.value);
        else if (node.name === 'library' || node.name === 'driver')
          addAll(program, unit, 'library', node.args[0].value, node.args[2]?.value);
      } else if (unit.module.path.endsWith('config/autoload.php')) {
        if (node.kind === 'assign') addAutoloaded(program, unit, textOf(indexChain(node.target).keys[0]), node.value);
        if (node.kind === 'array')
          for (const { key, value } of node.items) addAutoloaded(program, unit, textOf(key), value);
      }
      const toController =
        calledName(node) === 'get_instance' || (node.kind === 'staticProperty' && node.name === 'APP');
      if (toController && unit.owner && unit.fn.name === '__get') unit.owner.forwardsToController = true;
    });
  }
}

const byShortName = new WeakMap<Program, Map<string, ClassModel[]>>();

/** CodeIgniter 4's factories prefer the app's class to a package's of the same short name. */
function factoryProduct(program: Program, node: Expr | undefined, folder: string): Type | undefined {
  const written =
    node?.kind === 'classConstant' && node.name === 'class' && typeof node.cls === 'string' ? node.cls : textOf(node);
  if (!written) return undefined;
  if (!byShortName.has(program)) {
    const table = new Map<string, ClassModel[]>();
    for (const cls of program.userClasses)
      table.set(shortName(cls.name), [...(table.get(shortName(cls.name)) ?? []), cls]);
    byShortName.set(program, table);
  }
  const exact = written.replace(/^\\/, '');
  const candidates = byShortName.get(program)!.get(shortName(exact.replaceAll('/', '\\'))) ?? [];
  const found = candidates.filter(({ name }) => name === exact || `\\${name}`.includes(`\\${folder}\\`));
  return found.length ? unionOf(found.map(instanceOf)) : undefined;
}

/** The class of `model('UserModel')` and `config(App::class)`. */
export function factoryType(program: Program, callee: Callee, first: Expr | undefined): Type | undefined {
  if (callee.runtimeModule !== 'ci4' || callee.owner) return undefined;
  return callee.name === 'model' || callee.name === 'config'
    ? factoryProduct(program, first, callee.name === 'model' ? 'Models' : 'Config')
    : undefined;
}

/** The method that `service('name')` calls, if only one class declares it. */
export function serviceMethod(program: Program, callee: Callee, first: Expr | undefined): Callee | undefined {
  const name = callee.runtimeModule === 'ci4' && callee.name === 'service' ? textOf(first) : undefined;
  if (!name) return undefined;
  const own = (program.methods.get(name.toLowerCase()) ?? []).filter(
    ({ unit, owner }) => unit && owner!.name.endsWith('Config\\Services'),
  );
  if (own.length) return own.length === 1 ? own[0] : undefined;
  return findMethod(program.builtins.classes.get('codeigniter\\config\\services'), name);
}

function routeCollection({ builtins }: Program): Type | undefined {
  const cls = builtins.classes.get('codeigniter\\router\\routecollection');
  return cls && instanceOf(cls);
}

function isRoutesFile({ path }: SourceModule): boolean {
  return /\/Config\/(?:\w+\/)?Routes\.php$/.test(path);
}

/** CodeIgniter 4 runs a routes file with `$routes` set. */
export function frameworkVariable(program: Program, { kind, module }: Unit, { name }: Variable): Type | undefined {
  return name === 'routes' && kind === 'file' && isRoutesFile(module) ? routeCollection(program) : undefined;
}

/** The parameter of a route group's callback. */
export function givenByFramework(program: Program, { kind, module, fn }: Unit, position: number): Type | undefined {
  return fn.parameters[position].name === 'routes' && kind === 'closure' && isRoutesFile(module)
    ? routeCollection(program)
    : undefined;
}

/** `$this` in a view. */
export function viewClass({ builtins, framework }: Program, { path }: SourceModule): ClassModel | undefined {
  return framework === 'ci4' && /\/Views\/(?!errors\/)/.test(path)
    ? builtins.classes.get('codeigniter\\view\\view')
    : undefined;
}
