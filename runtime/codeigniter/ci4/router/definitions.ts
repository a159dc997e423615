// Routes.php may read the request, so it runs for every one. But each call that it makes is only a step from one
// immutable state to the next, and the steps are remembered: a request that repeats an earlier one's calls ends in
// the same state, whose table is compiled already. Closures stay with the request that made them.
import { PhpArray, copyOf, perProgram, same, type Mixed } from '../../../php/core.js';
import { RouteTable } from './table.js';

/** Stands for a closure among the arguments of a step. */
export const CLOSURE: unique symbol = Symbol('closure');

export interface Route {
  verb: string;
  /** The path as written, with its placeholders. */
  from: string;
  /** The path as a regular expression. */
  key: string;
  name: string;
  /** `Class::method/$1`; a redirect's target; or the position of a closure among the request's. */
  handler: string | number | PhpArray;
  options: PhpArray;
  /** It holds only for some hosts, and then replaces a route of the same path. */
  forHost: boolean;
  previous: Route | null;
}

export interface Group {
  prefix: string | null;
  options: PhpArray;
  outer: Group | null;
}

export interface Defined {
  last: Route | null;
  closures: number;
  group: Group;
  placeholders: ReadonlyMap<string, string>;
}

interface Step {
  action: string;
  first: unknown;
  second: unknown;
  options: unknown;
  namespace: string;
  next: Definitions;
}

const MOST_BRANCHES = 8;
const MOST_STATES = 100_000;

const NOTHING: Defined = {
  last: null,
  closures: 0,
  group: { prefix: null, options: new PhpArray(), outer: null },
  placeholders: new Map(
    Object.entries({
      any: '.*',
      segment: '[^/]+',
      alphanum: '[a-zA-Z0-9]+',
      num: '[0-9]+',
      alpha: '[a-zA-Z]+',
      hash: '[^/]+',
    }),
  ),
};

function equal(kept: unknown, given: unknown): boolean {
  return kept === given || (typeof given === 'object' && given !== null && same(kept, given));
}

export class Definitions {
  readonly #steps: Step[] = [];
  #table: RouteTable | undefined;

  constructor(readonly defined: Defined) {}

  get table(): RouteTable {
    return (this.#table ??= new RouteTable(this.defined.last));
  }

  /** The state after a call. `change` must depend on nothing but this state and the other arguments. */
  step(
    action: string,
    first: unknown,
    second: unknown,
    options: unknown,
    namespace: string,
    change: Change,
  ): Definitions {
    for (const step of this.#steps) {
      if (
        step.first === first &&
        step.action === action &&
        step.namespace === namespace &&
        equal(step.second, second) &&
        equal(step.options, options)
      )
        return step.next;
    }
    const next = new Definitions({
      ...this.defined,
      ...change(this.defined, action, first, second, options, namespace),
    });
    const step = { action, first, second: copyOf(second), options: copyOf(options), namespace, next };
    if (this.#steps.unshift(step) > MOST_BRANCHES) this.#steps.pop();
    remembered().states++;
    return next;
  }
}

export type Change = (
  defined: Defined,
  action: string,
  first: Mixed,
  second: Mixed,
  options: Mixed,
  namespace: string,
) => Partial<Defined>;

const remembered = perProgram(() => ({ start: new Definitions(NOTHING), states: 0 }));

export function noDefinitions(): Definitions {
  const memory = remembered();
  if (memory.states > MOST_STATES) Object.assign(memory, { start: new Definitions(NOTHING), states: 0 });
  return memory.start;
}
