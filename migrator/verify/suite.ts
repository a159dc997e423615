// The old app's answers, saved as JSON lines: a heading, a line for each request, and a count.
import { closeSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Refusal } from '../../runtime/server/refusal.js';
import type { Expectation } from './compare/expectation.js';
import type { PlannedRequest } from './requests/request.js';
import { linesOf, textOf } from './requests/text.js';

const KIND = 'reignite verify answers';
/** Raised when an older reignite would misread the file. */
const FORMAT = 1;

/** What shaped the answers, and so must shape those that are held against them. */
export interface SuiteSettings {
  old: string;
  host?: string;
  masks: string[];
  ignoredHeaders: string[];
}

export interface Step {
  request: PlannedRequest;
  /** How often it was sent. A replay sends it as often, so that counters and sessions keep step. */
  asked: number;
  expected: Expectation;
}

/** An earlier suite of the same name stays until this one is whole. */
export class SuiteWriter {
  readonly #file: string;
  readonly #descriptor: number;
  #count: number = 0;

  constructor(file: string, settings: SuiteSettings) {
    this.#file = file;
    mkdirSync(dirname(file), { recursive: true });
    // It holds the pages, and the passwords that a recorded login sends.
    this.#descriptor = openSync(`${file}.part`, 'w', 0o600);
    this.#write({ kind: KIND, format: FORMAT, ...settings });
  }

  #write(line: object): void {
    writeFileSync(this.#descriptor, `${JSON.stringify(line)}\n`);
  }

  add(step: Step): void {
    this.#write(step);
    this.#count++;
  }

  close(keep: boolean): void {
    this.#write({ count: this.#count });
    closeSync(this.#descriptor);
    if (keep) renameSync(`${this.#file}.part`, this.#file);
    else rmSync(`${this.#file}.part`);
  }
}

type Line = Partial<Step & SuiteSettings & { kind: string; format: number; count: number }>;

function parsed(text: string): Line {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}

async function* linesIn(file: string): AsyncGenerator<Line> {
  for await (const batch of linesOf(textOf(file))) yield* batch.filter((text) => text.trim()).map(parsed);
}

export async function readSuite(file: string): Promise<{ settings: SuiteSettings; steps: AsyncIterable<Step> }> {
  const lines = linesIn(file);
  const heading: Line = (await lines.next()).value ?? {};
  if (heading.kind !== KIND) throw new Refusal(`${file} was not written by "reignite verify --save".`);
  if (heading.format !== FORMAT) {
    throw new Refusal(
      `${file} has format ${heading.format}, and this reignite reads format ${FORMAT}. Use the one that saved it.`,
    );
  }
  async function* steps(): AsyncGenerator<Step> {
    let number = 0;
    for await (const line of lines) {
      if (line.count !== undefined) return;
      number++;
      const isStep =
        line.request?.path?.[0] === '/' && Array.isArray(line.expected?.body) && Array.isArray(line.expected.head);
      if (!isStep) throw new Refusal(`${file} is damaged at request ${number}. Restore it, or save it again.`);
      yield line as Step;
    }
    throw new Refusal(`${file} is cut short after ${number} requests. Restore it, or save it again.`);
  }
  return { settings: heading as SuiteSettings, steps: steps() };
}
