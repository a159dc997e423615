// Which code can wait for I/O or print. Only that code is async, and only those calls are awaited.
import { calledName, textOf, type Expr, type ExprOf } from '../parse/ast.js';
import { eachStmt, someExpr } from '../parse/walk.js';
import {
  descendants,
  findMethod,
  inherits,
  parameterAt,
  supertypes,
  type CallNode,
  type Callee,
  type ClassModel,
  type Level,
  type Unit,
} from './model.js';
import { computedTargets, isCalledAtOnce } from './called-at-once.js';
import { classesNamed } from './link.js';
import type { Program } from './program.js';
import { remembered } from './remembered.js';
import { callbackTargets, implementations } from './resolve-calls.js';
import { levelOf, printsItself, spreadEffects, type Edge, type Site } from './spread-effects.js';
import { calledSynchronously } from './synchronous-callees.js';
import { ARRAYS, Kind, MIXED, OBJECTS, may, type Type } from './types.js';

const ITERATOR_METHODS = ['getiterator', 'rewind', 'valid', 'current', 'key', 'next'];
/** What the runtime calls on an object that it is handed. */
const IMPLICIT_METHODS = ['jsonserialize', '__sleep', '__wakeup', '__serialize', '__unserialize'];
/** Called where nothing can wait. */
const SYNCHRONOUS_METHODS =
  /^(?:__tostring|__get|__set|__isset|__unset|__debuginfo|offset(?:get|set|exists|unset)|\$[gs]et_.+)$/;

const OPENS_URLS = /^(?:fopen|file|readfile|copy|simplexml_load_file)$/;

/** Whether a path could be a URL, by how it is written. */
function mayBeRemote(node: Expr | undefined): boolean {
  const first = node?.kind === 'concat' ? node.parts[0] : node;
  if (first?.kind === 'variable' || first?.kind === 'property')
    return /url|uri|link|api|endpoint/i.test(String(first.name));
  return /^https?:/.test(textOf(first) ?? '') || Boolean(first && calledName(first)?.endsWith('_url'));
}

/** Libraries that were copied into the app count for `__toString`, since any string in the app could be one of theirs. */
function isPackaged({ unit, name }: Callee): boolean {
  if (!unit) return false;
  return unit.module.library || (/^__tostring$/i.test(name) && unit.module.bundled === true);
}

class Effects {
  readonly #sites: Map<Unit, Site[]> = new Map();
  readonly #iterators: Callee[];
  readonly #implicit: Callee[];
  readonly #entityAccessors: Callee[];

  constructor(readonly program: Program) {
    const own = (names: string[]): Callee[] =>
      names.flatMap((name) => program.methods.get(name) ?? []).filter(({ unit }) => unit);
    const generators = program.units
      .filter(({ generator }) => generator)
      .map(({ callee }) => ({ ...callee, iterated: true }));
    this.#iterators = [...own(ITERATOR_METHODS).filter(({ owner }) => inherits(owner, 'Traversable')), ...generators];
    this.#entityAccessors = program.userClasses
      .filter((cls) => findMethod(cls, '__get')?.signature?.waits)
      .flatMap((cls) => [...cls.methods.values()].filter(({ name }) => /^[gs]et./.test(name)));
    this.#implicit = [...own(IMPLICIT_METHODS), ...this.#iterators, ...this.#entityAccessors];
    for (const unit of program.units) this.#sites.set(unit, this.#sitesOf(unit));
  }

  /** A package's iterator or accessor that only may wait is run in steps, so that every loop in the app need not. */
  #implicitEdges(callees: readonly Callee[], from: Level = 1): Edge[] {
    const split = remembered(callees, 'split', () => [
      callees.filter((one) => !isPackaged(one)),
      callees.filter(isPackaged),
    ]);
    return [
      { callees: split[0], certain: false, from },
      { callees: split[1], certain: false, from: 3 as const },
    ].filter((edge) => edge.callees.length);
  }

  #hooks(type: Type, name: string): readonly Callee[] {
    const found = may(type, Kind.object)
      ? (this.program.methods.get(name.toLowerCase()) ?? [])
      : type.classes.flatMap((cls) => implementations(cls, name));
    return remembered(found, 'own', () => found.filter(({ unit }) => unit));
  }

  /** What runs when objects are made of the class that an expression names. */
  #constructors(node: Expr, { module }: Unit): readonly Callee[] {
    const name =
      node.kind === 'classConstant' && typeof node.cls === 'string' && node.name === 'class' ? node.cls : textOf(node);
    if (name === undefined) return this.program.methods.get('__construct')!;
    return classesNamed(this.program, name.replace(/^\\/, ''), module).flatMap((cls) =>
      [findMethod(cls, '__construct') ?? [], findMethod(cls, '__set') ?? []].flat(),
    );
  }

  #callSite(node: CallNode, unit: Unit): Site {
    const { targets = [], magic = [], precision } = node.call ?? {};
    const missing = node.kind === 'call' && !targets.length && !this.program.input.generated;
    const site: Site = {
      node,
      fact: 'waits',
      least: (precision === 'unknown' && !missing) || node.binding?.via === 'autoload' ? 1 : 0,
      edges: [],
    };
    if (targets.length > 1 || targets[0]?.unit || targets.some((target) => levelOf(target) || printsItself(target)))
      site.edges.push({ callees: targets, certain: precision === 'exact' });
    if (
      node.kind === 'methodCall' &&
      /^(?:call|__invoke)$/i.test(String(node.name)) &&
      may(node.object.type ?? MIXED, Kind.closure | Kind.object)
    )
      site.least = 1;
    // Markup before a call that will fail has been printed by then.
    if (missing) unit.prints = node.prints = true;
    if (magic.length) site.edges.push({ callees: magic, certain: false });
    if (calledName(node) === 'file_get_contents' && mayBeRemote(node.args[0]?.value))
      node.remote = Boolean((site.least = 1));
    for (const target of precision === 'exact' ? targets : targets.slice(0, 8)) {
      if (target.signature?.waits !== 'eventual') continue;
      const named = target.signature.parameters.findIndex(({ type }) => type.includes('ClassName'));
      if (named >= 0) {
        if (node.args[named])
          site.edges.push({ callees: this.#constructors(node.args[named].value, unit), certain: false, from: 2 });
        continue;
      }
      const callbacks = node.args.filter(({ name }, position) => parameterAt(target, position, name)?.callback);
      const passed =
        node.kind === 'helper' && node.name === 'preg_replace_eval'
          ? (node.args[3].value as ExprOf<'array'>).items
          : callbacks;
      for (const { value } of passed) {
        const callees = callbackTargets(this.program, value, unit);
        if (callees) site.edges.push({ callees, certain: value.kind === 'closure' });
        else if (
          may(value.type ?? MIXED, OBJECTS | ARRAYS | Kind.string) &&
          (passed.length === 1 || !may(value.type ?? MIXED, Kind.array) || value === passed.at(-1)!.value)
        )
          site.least = 1;
      }
      const holdsObjects =
        target.owner ||
        node.args.some(({ value }) => may(value.type ?? MIXED, OBJECTS | ARRAYS)) ||
        target.name === 'unserialize';
      if (!target.parameters.some(({ callback }) => callback) && holdsObjects)
        site.edges.push(...this.#implicitEdges(this.#implicit));
    }
    return site;
  }

  #propertySite(node: ExprOf<'property'>, written: boolean): Site | undefined {
    if (!node.access?.magic) return undefined;
    const type = node.object.type ?? MIXED;
    const accessor =
      typeof node.name === 'string'
        ? `${written ? 'set' : 'get'}${node.name.replace(/[_-]/g, '')}`.toLowerCase()
        : undefined;
    const fits = ({ owner }: Callee): boolean =>
      may(type, Kind.object) ||
      type.classes.some((cls) => supertypes(cls).includes(owner!) || descendants(cls).includes(owner!));
    const accessors = this.#entityAccessors.filter(
      (one) => (!accessor || one.name.toLowerCase() === accessor) && fits(one),
    );
    const hooks = this.#hooks(type, written ? '__set' : '__get');
    if (!accessors.length && !hooks.length) return undefined;
    return {
      node,
      fact: 'waits',
      least: 0,
      edges: [{ callees: accessors, certain: false }, ...this.#implicitEdges(hooks, 2)],
    };
  }

  #sitesOf(unit: Unit): Site[] {
    const sites: Site[] = [];
    const written = new Set<Expr>();
    const iterate = (node: Expr): void => {
      if (may(node.type ?? MIXED, OBJECTS))
        sites.push({ node, fact: 'iterationWaits', least: 0, edges: this.#implicitEdges(this.#iterators) });
    };
    const asText = (node: Expr): void => {
      const callees = this.#hooks(node.type ?? MIXED, '__toString');
      if (callees.length) sites.push({ node, fact: 'textWaits', least: 0, edges: this.#implicitEdges(callees, 2) });
    };
    eachStmt(unit.body, (statement) => {
      if (statement.kind === 'foreach' && !statement.byRef) iterate(statement.subject);
      if (statement.kind === 'echo') statement.values.forEach(asText);
      unit.prints ||= statement.kind === 'echo' || statement.kind === 'html';
    });
    unit.nodes.forEach((node) => {
      unit.prints ||= node.prints =
        node.kind === 'print' || node.kind === 'exit' || node.kind === 'include' || node.kind === 'throw';
      if (node.kind === 'assign') written.add(node.target);
      for (const { spread, value } of 'args' in node
        ? node.args
        : node.kind === 'array' && !node.table
          ? node.items
          : [])
        if (spread) iterate(value);
      if (node.kind === 'concat') node.parts.forEach(asText);
      else if (node.kind === 'cast' && node.to === 'string') asText(node.value);
      else if (node.kind === 'yieldFrom') iterate(node.value);
      else if ('args' in node) sites.push(this.#callSite(node, unit));
      else if (node.kind === 'property') sites.push(...[this.#propertySite(node, written.has(node)) ?? []].flat());
      else if (node.kind === 'clone')
        sites.push({
          node,
          fact: 'waits',
          least: 0,
          edges: [{ callees: this.#hooks(node.type ?? MIXED, '__clone'), certain: false }],
        });
      else if (node.kind === 'include')
        sites.push({
          node,
          fact: 'waits',
          least: node.included?.length ? 0 : 1,
          edges: [{ callees: node.included?.map(({ main }) => main.callee) ?? [], certain: false }],
        });
      else if (
        node.binding?.via === 'autoload' &&
        node.kind !== 'instanceof' &&
        !(node.kind === 'classConstant' && node.name === 'class')
      )
        sites.push({ node, fact: 'waits', least: 1, edges: [] });
    });
    return sites.filter(({ least, edges }) => least || edges.length);
  }

  spread(): void {
    spreadEffects(this.#sites);
  }

  #cannotBeAwaited({ callee, owner, kind, level, module, generator }: Unit): boolean {
    if (generator) return level < 3 && module.library;
    if (kind !== 'method' || !owner) return false;
    const name = callee.name.toLowerCase();
    if (name === '__tostring' || name === '__get' || name === '__set') return level < (module.library ? 3 : 2);
    if (this.#implicit.includes(callee)) return level < 3 && module.library;
    if (SYNCHRONOUS_METHODS.test(name)) return true;
    const overridden = [owner, ...descendants(owner)]
      .flatMap(supertypes)
      .flatMap((cls: ClassModel) => (cls.decl ? [] : (cls.methods.get(name) ?? [])));
    return name !== '__construct' && overridden.length > 0 && overridden.every(({ signature }) => !signature!.waits);
  }

  /** Code that is called where nothing can wait runs in steps, and so does what it calls, short of real I/O. */
  chooseModes(): void {
    const queue: Unit[] = [];
    for (const unit of this.#sites.keys()) {
      if (!unit.level) continue;
      unit.mode = 'async';
      unit.mustNotWait ||= this.#cannotBeAwaited(unit);
      // A hook that is awaited where analysis sees it used must still answer at once elsewhere, if it can.
      if (
        unit.mustNotWait ||
        isCalledAtOnce(this.program, unit) ||
        (unit.kind === 'method' && SYNCHRONOUS_METHODS.test(unit.fn.name.toLowerCase()))
      )
        queue.push(unit);
      if (unit.mustNotWait && unit.level === 3)
        this.program.report('io-in-sync-code', unit, unit.fn.line, unit.fn.name);
    }
    for (const unit of this.#sites.keys())
      for (const { unit: callee } of calledSynchronously(this.program, unit, this.#iterators))
        if (callee?.level) queue.push(callee);
    const seen = new Set<Unit | readonly Callee[]>(queue);
    for (const unit of queue) {
      unit.mode = unit.generator || unit === unit.owner?.initializers ? 'sync' : 'steps';
      const computed: Edge = { callees: computedTargets(unit), certain: true };
      for (const { callees, certain } of [...this.#sites.get(unit)!.flatMap(({ edges }) => edges), computed]) {
        if (seen.has(callees)) continue;
        seen.add(callees);
        for (const { unit: next } of callees) {
          if (!next || !next.level || next.generator || seen.has(next) || isEntryPoint(next)) continue;
          // A library's I/O is often for a rare case, such as an image at a URL, and the usual case must still work.
          if (next.level === 3 && !(certain && (next.module.library || next.module.bundled))) continue;
          seen.add(next);
          queue.push(next);
        }
      }
    }
  }
}

/** Pages and views are never what a synchronous accessor means to call, however their names match. */
function isEntryPoint({ owner, kind, module }: Unit): boolean {
  return kind === 'file'
    ? /(?:^|\/)views\//i.test(module.path)
    : inherits(owner, 'CI_Controller', 'Controller', 'MX_Controller', 'CodeIgniter\\Controller');
}

/** Whether anything in an expression is awaited. */
export function containsWait(node: Expr): boolean {
  return someExpr(node, (one) => Boolean(one.waits || one.textWaits));
}

/** Code that waits anyway may as well wait for the URL that it opens. */
function fetchAhead({ nodes }: Unit): void {
  for (const node of nodes) {
    if (node.kind !== 'call' || !OPENS_URLS.test(calledName(node) ?? '') || !mayBeRemote(node.args[0]?.value)) continue;
    const plain = node.args.every(({ name, spread }) => !name && !spread);
    if (plain && node.call?.targets.length === 1 && node.call.targets[0].signature) node.remote = node.waits = true;
  }
}

export function inferEffects(program: Program): void {
  const effects = new Effects(program);
  effects.spread();
  effects.chooseModes();
  for (const unit of program.units) if (unit.mode === 'async') fetchAhead(unit);
}
