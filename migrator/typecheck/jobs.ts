// What the checking thread does, in this order.
import type { ConvertedModule } from '../translate-types.js';
import { mendTypes } from './mend.js';
import { TypeCounter, type TypeShare } from './type-share.js';

let counter: TypeCounter;
let mended: ConvertedModule[];

/** Reads the runtime's declarations for a line of CodeIgniter, while another thread translates. */
export function prepare(line: number): void {
  counter = new TypeCounter(['reignite/php', `reignite/ci${line}`]);
}

export function mend(modules: ConvertedModule[]): { mended: ConvertedModule[]; errors: number } {
  const remaining = mendTypes((mended = modules));
  return { mended, errors: remaining?.length ?? 0 };
}

export function count(): TypeShare {
  return counter.count(mended);
}
