// Infers types for the whole program: each unit is read again whenever something that it read has widened.
import type { Mixed } from '../../runtime/php/values/types.js';
import { Flow } from './flow.js';
import { outermost, type Unit } from './model.js';
import type { Program } from './program.js';
import { Cell, MIXED, NEVER, asValue, union, type Type } from './types.js';
import { isOwnCode } from './usual-types.js';
import { scanVariables } from './variables.js';

/** What a run leaves on a node, a variable or a cell. They are named one by one, since there are millions. */
function flowFacts({ type, call, checked, maybeUnset, readUnset }: Mixed): Mixed {
  return { type, call, checked, maybeUnset, readUnset };
}

function restore(holder: Mixed, { type, call, checked, maybeUnset, readUnset }: Mixed): void {
  if (holder.type !== type) holder.type = type;
  if (holder.call !== call) holder.call = call;
  if (holder.checked !== checked) holder.checked = checked;
  if (holder.maybeUnset !== maybeUnset) holder.maybeUnset = maybeUnset;
  if (holder.readUnset !== readUnset) holder.readUnset = readUnset;
}

export class Inference {
  /** False while types are still growing from nothing, when a receiver with no object type may yet get one. */
  #settled: boolean = false;
  /** Units that met such a receiver. */
  readonly #undecided: Set<Unit> = new Set();
  /** By the logarithm of their size. Small units go first, so that a large one is read few times. */
  readonly #queues: Set<Unit>[] = Array.from({ length: 12 }, () => new Set());

  /** `trusting` is the run for annotations. */
  constructor(
    readonly program: Program,
    readonly trusting: boolean = false,
  ) {}

  read(cell: Cell<Unit>, reader: Unit): Type {
    cell.readers.add(reader);
    return cell.type;
  }

  widen(cell: Cell<Unit>, type: Type): void {
    const wider = union(cell.type, asValue(type));
    if (wider === cell.type) return;
    cell.type = wider;
    for (const reader of cell.readers) this.#enqueue(reader);
  }

  /** The type of a member of something that is not known to be an object. */
  undecidedType(reader: Unit): Type {
    if (!this.#settled) this.#undecided.add(reader);
    return this.#settled ? MIXED : NEVER;
  }

  strayCell(name: string): Cell<Unit> {
    const { strayStores } = this.program;
    if (!strayStores.has(name)) strayStores.set(name, new Cell());
    return strayStores.get(name)!;
  }

  /** Types depend on which arguments are references, and that depends on types. The first round assumes the worst. */
  run(): void {
    const units = this.program.units;
    scanVariables(this.program, units);
    this.#drain(units);
    this.#settled = true;
    this.#drain(this.#undecided);
    const doubted = units.filter((unit) => outermost(unit).assumedReferences);
    scanVariables(this.program, doubted);
    this.#drain(doubted);
  }

  /** Leaves its types in `usual`, and everything else as it was. */
  runTrusting(): void {
    const { program } = this;
    const units = program.units.filter(isOwnCode);
    const classes = program.userClasses.filter((cls) => isOwnCode(cls.initializers!));
    const cells = [
      ...units.flatMap((unit) => [unit.result, ...unit.captures.values()]),
      ...classes.flatMap((cls) => [...cls.uses.values()].map(({ cell }) => cell)),
    ];
    const holders: Mixed[] = [...cells];
    for (const { nodes, variables } of units)
      for (const holder of [...nodes, ...variables.values()]) holders.push(holder);
    const saved = holders.map(flowFacts);
    for (const cell of cells) cell.type = NEVER;
    this.#drain(units);
    this.#settled = true;
    this.#drain(this.#undecided);
    holders.forEach((holder, position) => {
      holder.usual = holder.type;
      restore(holder, saved[position]);
    });
  }

  #enqueue(unit: Unit): void {
    if (this.trusting && !isOwnCode(unit)) return;
    this.#queues[Math.min(11, (32 - Math.clz32(unit.nodes.length >> 5)) >> 1)].add(unit);
  }

  #drain(units: Iterable<Unit>): void {
    for (const unit of units) this.#enqueue(unit);
    for (let queue; (queue = this.#queues.find(({ size }) => size));) {
      const batch = [...queue];
      for (const unit of batch) {
        queue.delete(unit);
        this.program.reading = unit.module;
        new Flow(this, unit).run();
        this.program.reading = undefined;
      }
    }
  }
}
