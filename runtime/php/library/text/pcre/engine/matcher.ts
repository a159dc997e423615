// A backtracking matcher with PCRE's meaning, for the patterns that a RegExp cannot run or might never finish.
import { beginsWith, canBeEmpty, firstSet } from './analysis.js';
import { contains, foldCharacter } from './char-set.js';
import { Compiled, Op, type Instruction } from './instructions.js';
import type { Syntax } from './syntax.js';
import { setSource } from './to-regexp.js';

export interface Match {
  start: number;
  end: number;
  /** Group 0 is the whole match. An unset group is `undefined`. */
  texts: (string | undefined)[];
  /** Where each group starts, if that was asked for. */
  starts: number[] | undefined;
  mark: string | undefined;
}

/** A search that was stopped. */
export class LimitReached extends Error {
  constructor(readonly limit: 'backtrack' | 'stack') {
    super(`The pattern reached its ${limit} limit`);
  }
}

interface Frame {
  group: number;
  position: number;
  returnTo: number;
  registers: number[];
}

const MAX_STACK = 16_000_000;
const MATCHED = -1;
const NO_RUN = -1;

function accepts(instruction: Instruction, point: number): boolean {
  return point < 256 ? instruction.table![point] === 1 : contains(instruction.set, point);
}

/** The start of the character that ends at `position`. */
function previous(text: string, position: number): number {
  return (text.charCodeAt(position - 1) & 0xfc00) === 0xdc00 ? position - 2 : position - 1;
}

export function following(text: string, position: number): number {
  return (text.charCodeAt(position) & 0xfc00) === 0xd800 ? position + 2 : position + 1;
}

export class Matcher {
  private readonly compiled: Compiled;
  private readonly anchored: boolean;
  /** Finds the next character that a match could start with. */
  private readonly opening: RegExp | undefined;
  private readonly registers: number[];

  constructor(private readonly syntax: Syntax) {
    const { root, unicode } = syntax;
    this.compiled = new Compiled(syntax);
    this.registers = Array.from({ length: this.compiled.registerCount }, () => -1);
    this.anchored = beginsWith(root, 'start') || beginsWith(root, 'searchStart');
    if (!canBeEmpty(root)) this.opening = new RegExp(setSource(firstSet(root, []), unicode), unicode ? 'gu' : 'g');
  }

  /** `nonEmpty` refuses an empty match at `from`. `limit` is the most backtracks for one starting point. */
  search(text: string, from: number, anchored: boolean, nonEmpty: boolean, limit: number): Match | undefined {
    const once = anchored || this.anchored;
    for (let start = from; start <= text.length;) {
      if (this.opening && !once) {
        this.opening.lastIndex = start;
        if (!this.opening.test(text)) break;
        start = previous(text, this.opening.lastIndex);
      }
      start = this.attempt(text, start, from, nonEmpty, limit);
      if (start === MATCHED) return this.result(text);
      if (once) break;
    }
    return undefined;
  }

  private result(text: string): Match {
    const { registers, compiled } = this;
    const starts = Array.from({ length: this.syntax.groupCount + 1 }, (_, group) => registers[group * 2]);
    const texts = starts.map((start, group) => (start < 0 ? undefined : text.slice(start, registers[group * 2 + 1])));
    return {
      start: registers[0],
      end: registers[1],
      texts,
      starts,
      mark: compiled.marks[registers[compiled.markRegister]],
    };
  }

  /** The length of a backreference's match at `position`, or -1. */
  private repeatedText({ groups, a: caseless }: Instruction, text: string, position: number): number {
    const group = groups.find((each) => this.registers[each * 2] >= 0);
    if (group === undefined) return -1;
    const wanted = text.slice(this.registers[group * 2], this.registers[group * 2 + 1]);
    const fold = (part: string): string => part.replace(this.syntax.unicode ? /[^]/gu : /[A-Z]/g, foldCharacter);
    const found = text.slice(position, position + wanted.length);
    return found === wanted || (caseless && fold(found) === fold(wanted)) ? wanted.length : -1;
  }

  /** Tries to match at `start`. Gives `MATCHED`, or where to try next. */
  private attempt(text: string, start: number, from: number, nonEmpty: boolean, limit: number): number {
    const { code, entries, startRegister, markRegister, frameRegister } = this.compiled;
    const registers = this.registers.fill(-1);
    /** Four numbers a choice: where to go on, the position, the trail's length, and how far a run may give back. */
    const choices: number[] = [];
    /** Register and former value, for undoing. */
    const trail: number[] = [];
    const frames: Frame[] = [];
    const assign = (register: number, value: number): void => {
      trail.push(register, registers[register]);
      registers[register] = value;
    };
    let top = 0;
    let counter = 0;
    let position = (registers[startRegister] = start);
    let backtracks = 0;

    for (;;) {
      const instruction = code[counter++];
      const { a, b } = instruction;
      switch (instruction.op) {
        case Op.Character: {
          if (position >= text.length) break;
          const point = text.codePointAt(position)!;
          if (!accepts(instruction, point)) break;
          position += point > 0xffff ? 2 : 1;
          continue;
        }
        case Op.Run: {
          let count = 0;
          let least = position;
          while (count < b && position < text.length) {
            const point = text.codePointAt(position)!;
            if (!accepts(instruction, point)) break;
            position += point > 0xffff ? 2 : 1;
            if (++count === a) least = position;
          }
          if (count < a) break;
          if (count === a) continue;
          choices[top++] = counter;
          choices[top++] = position;
          choices[top++] = trail.length;
          choices[top++] = least;
          continue;
        }
        case Op.Split:
          if (top > MAX_STACK) throw new LimitReached('stack');
          choices[top++] = b;
          choices[top++] = position;
          choices[top++] = trail.length;
          choices[top++] = NO_RUN;
          counter = a;
          continue;
        case Op.Jump:
          counter = a;
          continue;
        case Op.Note:
          assign(a, position);
          continue;
        case Op.Rewind:
          position = registers[a];
          continue;
        case Op.IfStill:
          if (position === registers[a]) counter = b;
          continue;
        case Op.Fence:
          assign(a, top);
          continue;
        case Op.Cut:
          top = registers[a];
          continue;
        case Op.Mark:
          assign(markRegister, a);
          continue;
        case Op.Close: {
          const frame = registers[frameRegister] < 0 ? undefined : frames[registers[frameRegister]];
          if (frame?.group === a) {
            // What a subroutine captured is forgotten when it returns.
            frame.registers.forEach((value, register) => {
              if (value !== registers[register] && register !== startRegister && register !== markRegister)
                assign(register, value);
            });
            counter = frame.returnTo;
            continue;
          }
          if (a === 0 && nonEmpty && position === from) break;
          assign(a * 2, registers[b]);
          assign(a * 2 + 1, position);
          if (a === 0) return MATCHED;
          continue;
        }
        case Op.Call: {
          const caller = frames[registers[frameRegister]] as Frame | undefined;
          if (caller?.group === a && caller.position === position) throw new LimitReached('stack');
          if (frames.length * registers.length > MAX_STACK) throw new LimitReached('stack');
          assign(frameRegister, frames.push({ group: a, position, returnTo: counter, registers: [...registers] }) - 1);
          counter = entries[a];
          continue;
        }
        case Op.Back:
          for (let count = a; count > 0; count--) position = previous(text, position);
          if (position < 0) break;
          continue;
        case Op.Boundary: {
          const before = position > 0 && accepts(instruction, text.codePointAt(previous(text, position))!);
          const after = position < text.length && accepts(instruction, text.codePointAt(position)!);
          if (+(before === after) === a) continue;
          break;
        }
        case Op.Start:
          if (position === 0) continue;
          break;
        case Op.End:
          if (position === text.length) continue;
          break;
        case Op.SearchStart:
          if (position === from) continue;
          break;
        case Op.Backreference: {
          const length = this.repeatedText(instruction, text, position);
          if (length < 0) break;
          position += length;
          continue;
        }
        case Op.UnlessCaptured:
          if (!instruction.groups.some((group) => registers[group * 2] >= 0)) counter = b;
          continue;
        case Op.UnlessRecursing: {
          const called = frames[registers[frameRegister]]?.group;
          if (called === undefined || !instruction.groups.some((group) => !group || group === called)) counter = b;
          continue;
        }
        case Op.GiveUp:
          if (a === 3 && registers[b] < 0) break;
          if (a === 3) position = registers[b];
          return a === 2 ? Infinity : a > 0 && position > start ? position : following(text, start);
        case Op.Fail:
      }

      if (!top) return following(text, start);
      if (++backtracks > limit) throw new LimitReached('backtrack');
      counter = choices[top - 4];
      position = choices[top - 3];
      while (trail.length > choices[top - 2]) {
        const value = trail.pop()!;
        registers[trail.pop()!] = value;
      }
      const least = choices[top - 1];
      if (least !== NO_RUN) position = choices[top - 3] = previous(text, position);
      if (least === NO_RUN || position <= least) top -= 4;
    }
  }
}
