// Compiles a pattern for the backtracking matcher.
import { contains, type CharSet } from './char-set.js';
import {
  PatternError,
  branches,
  descendants,
  widthsOf,
  type Condition,
  type Look,
  type Node,
  type Repeat,
  type Syntax,
} from './syntax.js';

export enum Op {
  /** One character of `set`. */
  Character,
  /** From `a` to `b` characters of `set`, the most first. */
  Run,
  /** Goes on at `a`, and at `b` if that fails. */
  Split,
  Jump,
  /** Notes the position in register `a`. */
  Note,
  /** Returns to the position in register `a`. */
  Rewind,
  /** Jumps to `b` if the position is the one in register `a`. */
  IfStill,
  /** Notes in register `a` how many choices are open. */
  Fence,
  /** Drops the choices opened since the `Fence` of register `a`. */
  Cut,
  /** Ends group `a`, which began at the position in register `b`. */
  Close,
  /** Moves back `a` characters. */
  Back,
  Boundary,
  Start,
  End,
  SearchStart,
  /** The text of the first of `groups` that is set; caseless if `a`. */
  Backreference,
  /** Runs group `a` as a subroutine. */
  Call,
  /** Jumps to `b` unless one of `groups` is set. */
  UnlessCaptured,
  /** Jumps to `b` unless one of `groups` is being called; group 0 stands for any. */
  UnlessRecursing,
  Mark,
  Fail,
  /** Ends this attempt. The next starts at the next character (`a` is 0), here (1), never (2) or at the mark in register `b`, if that is set (3). */
  GiveUp,
}

export class Instruction {
  /** `set`, for the code points below 256. */
  table: Uint8Array | undefined = undefined;
  set: CharSet = [];
  groups: readonly number[] = [];

  constructor(
    readonly op: Op,
    public a: number,
    public b: number,
  ) {}
}

const MAX_INSTRUCTIONS = 200_000;
const ANCHORS = { start: Op.Start, end: Op.End, searchStart: Op.SearchStart, fail: Op.Fail } as const;

/** Registers 2n and 2n + 1 hold the bounds of group n. The others follow them. */
export class Compiled {
  readonly code: Instruction[] = [];
  /** Where each group's code starts. */
  readonly entries: number[] = [0];
  readonly marks: string[] = [];
  /** The register for the start of the match, which `\K` moves. */
  readonly startRegister: number;
  readonly markRegister: number;
  readonly frameRegister: number;
  registerCount: number;
  private readonly open: [group: number, register: number][] = [];
  /** For each alternation that `(*THEN)` stands in, the register that has the choices open when its branch began. */
  private readonly branchFences: number[] = [];
  /** By name, the register that has where a mark was last passed. */
  private readonly markPositions: Map<string, number> = new Map();
  private readonly tables: Map<CharSet, Uint8Array> = new Map();

  constructor({ root, groupCount }: Syntax) {
    this.registerCount = groupCount * 2 + 2;
    this.startRegister = this.registerCount++;
    this.markRegister = this.registerCount++;
    this.frameRegister = this.registerCount++;
    this.open.push([0, this.startRegister]);
    this.node(root);
    this.emit(Op.Close, 0, this.startRegister);
  }

  private emit(op: Op, a: number = 0, b: number = 0): Instruction {
    if (this.code.length > MAX_INSTRUCTIONS) throw new PatternError('regular expression is too large', 0);
    this.code.push(new Instruction(op, a, b));
    return this.code.at(-1)!;
  }

  private emitSet(op: Op, set: CharSet, a?: number, b?: number): void {
    if (!this.tables.has(set))
      this.tables.set(
        set,
        new Uint8Array(256).map((_, point) => +contains(set, point)),
      );
    Object.assign(this.emit(op, a, b), { set, table: this.tables.get(set) });
  }

  /** A choice whose second way is not known yet. */
  private split(): Instruction {
    return this.emit(Op.Split, this.code.length + 1);
  }

  private markPosition(name: string): number {
    if (!this.markPositions.has(name)) this.markPositions.set(name, this.registerCount++);
    return this.markPositions.get(name)!;
  }

  /** Emits what happens if the match backtracks to here. */
  private onBacktrack(act: () => void): void {
    const split = this.emit(Op.Split, 0, this.code.length + 1);
    act();
    split.a = this.code.length;
  }

  private alternatives(node: Node & { items: Node[] }): void {
    if (!descendants(node).some(({ type }) => type === 'then'))
      return this.either(node.items, (item) => this.node(item));
    this.branchFences.push(this.registerCount++);
    this.either(node.items, (item) => {
      this.emit(Op.Fence, this.branchFences.at(-1));
      this.node(item);
    });
    this.branchFences.pop();
  }

  /** A branch that ends at the position in register `end`. */
  private behind(branch: Node, end: number): void {
    const [least, most] = widthsOf(branch);
    this.either(
      Array.from({ length: most - least + 1 }, (_, shorter) => most - shorter),
      (width) => this.emit(Op.Back, width),
    );
    this.node(branch);
    if (least === most) return;
    this.emit(Op.IfStill, end, this.code.length + 2);
    this.emit(Op.Fail);
  }

  private either<T>(items: readonly T[], compile: (item: T) => void): void {
    const jumps = items.slice(0, -1).map((item) => {
      const split = this.split();
      compile(item);
      const jump = this.emit(Op.Jump);
      split.b = this.code.length;
      return jump;
    });
    compile(items.at(-1)!);
    for (const jump of jumps) jump.a = this.code.length;
  }

  private repeat({ body, min, max, lazy }: Repeat): void {
    if (body.type === 'set' && (!lazy || min === max))
      return this.emitSet(Op.Run, body.set, min, Math.min(max, 2 ** 30 - 1));
    if (max === 0) {
      // It never runs in place, but its groups may be called.
      const jump = this.emit(Op.Jump);
      this.node(body);
      jump.a = this.code.length;
      return;
    }
    const endless = max === Infinity;
    for (let round = endless ? 1 : 0; round < min; round++) this.node(body);
    const splits: Instruction[] = [];
    if (endless) {
      if (!min) splits.push(this.split());
      const [loop, register] = [this.code.length, this.registerCount++];
      this.emit(Op.Note, register);
      this.node(body);
      this.emit(Op.IfStill, register, this.code.length + 2);
      splits.push(this.emit(Op.Split, loop));
    } else {
      for (let round = min; round < max; round++) {
        splits.push(this.split());
        this.node(body);
      }
    }
    for (const split of splits) [split.a, split.b] = lazy ? [this.code.length, split.a] : [split.a, this.code.length];
  }

  private look({ body, behind, negative }: Look): void {
    const [fence, position] = [this.registerCount++, this.registerCount++];
    this.emit(Op.Fence, fence);
    const noted = this.emit(Op.Note, position);
    const opening = negative ? this.split() : noted;
    if (behind) this.either(branches(body), (branch) => this.behind(branch, position));
    else this.node(body);
    this.emit(Op.Cut, fence);
    this.emit(negative ? Op.Fail : Op.Rewind, position);
    opening.b = this.code.length;
  }

  /** Gives the instruction whose `b` is where to go if the condition does not hold. */
  private condition(condition: Condition): Instruction {
    if (condition.type !== 'look') {
      const test = this.emit(condition.type === 'recursing' ? Op.UnlessRecursing : Op.UnlessCaptured);
      if ('groups' in condition) test.groups = condition.groups;
      return test;
    }
    const fence = this.emit(Op.Fence, this.registerCount++).a;
    const split = this.split();
    this.look(condition);
    this.emit(Op.Cut, fence);
    return split;
  }

  private node(node: Node): void {
    switch (node.type) {
      case 'set':
        return this.emitSet(Op.Character, node.set);
      case 'boundary':
        return this.emitSet(Op.Boundary, node.word, +node.negative);
      case 'sequence':
        return node.items.forEach((item) => this.node(item));
      case 'alternatives':
        return this.alternatives(node);
      case 'repeat':
        return this.repeat(node);
      case 'look':
        return this.look(node);
      case 'capture':
        this.entries[node.index] ??= this.code.length;
        this.open.push([node.index, this.emit(Op.Note, this.registerCount++).a]);
        this.node(node.body);
        this.emit(Op.Close, ...this.open.pop()!);
        break;
      case 'atomic': {
        const fence = this.emit(Op.Fence, this.registerCount++).a;
        this.node(node.body);
        this.emit(Op.Cut, fence);
        break;
      }
      case 'conditional': {
        const test = this.condition(node.condition);
        this.node(node.yes);
        const jump = this.emit(Op.Jump);
        test.b = this.code.length;
        this.node(node.no);
        jump.a = this.code.length;
        break;
      }
      case 'backreference':
        this.emit(Op.Backreference, +node.caseless).groups = node.groups;
        break;
      case 'call':
        this.emit(Op.Call, node.groups[0]);
        break;
      case 'keep':
        this.emit(Op.Note, this.startRegister);
        break;
      case 'mark':
        this.emit(Op.Note, this.markPosition(node.name));
        this.emit(Op.Mark, this.marks.push(node.name) - 1);
        break;
      case 'skipTo':
        return this.onBacktrack(() => this.emit(Op.GiveUp, 3, this.markPosition(node.name)));
      case 'then':
        return this.onBacktrack(() => {
          if (!this.branchFences.length) this.emit(Op.GiveUp);
          this.emit(Op.Cut, this.branchFences.at(-1));
          this.emit(Op.Fail);
        });
      case 'accept':
        for (const group of this.open.toReversed()) this.emit(Op.Close, ...group);
        break;
      case 'prune':
      case 'skip':
      case 'commit':
        return this.onBacktrack(() => this.emit(Op.GiveUp, ['prune', 'skip', 'commit'].indexOf(node.type)));
      default:
        this.emit(ANCHORS[node.type]);
    }
  }
}
