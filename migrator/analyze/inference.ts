// Infers types for the whole program: each unit is read again whenever something that it read has widened.
import { Flow } from './flow.js';
import type { Unit } from './model.js';
import type { Program } from './program.js';
import { Cell, MIXED, NEVER, asValue, union, type Type } from './types.js';

export class Inference {
  /** False while types are still growing from nothing, when a receiver with no object type may yet get one. */
  #settled: boolean = false;
  readonly #queue: Set<Unit> = new Set();
  /** Units that met such a receiver. */
  readonly #undecided: Set<Unit> = new Set();

  constructor(readonly program: Program) {}

  read(cell: Cell<Unit>, reader: Unit): Type {
    cell.readers.add(reader);
    return cell.type;
  }

  widen(cell: Cell<Unit>, type: Type): void {
    const wider = union(cell.type, asValue(type));
    if (wider === cell.type) return;
    cell.type = wider;
    for (const reader of cell.readers) this.#queue.add(reader);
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

  run(): void {
    const { program } = this;
    const units = program.units;
    const uses = program.userClasses.flatMap((cls) => [...cls.uses.values()].map(({ cell }) => cell));
    for (const cell of [...units.flatMap((unit) => [unit.result, ...unit.captures.values()]), ...uses, ...program.constants.values()]) cell.type = NEVER;
    program.strayStores.clear();
    this.#drain(units);
    this.#settled = true;
    this.#drain([...this.#undecided]);
  }

  #drain(units: Unit[]): void {
    for (const unit of units) this.#queue.add(unit);
    for (const unit of this.#queue) {
      this.#queue.delete(unit);
      new Flow(this, unit).run();
    }
  }
}
