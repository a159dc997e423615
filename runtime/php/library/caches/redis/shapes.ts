// What PHP makes of each kind of reply.
import { PhpArray, wholeNumber, type Mixed } from '../../../core.js';
import type { Link, Reply, Shape } from './link.js';

export function plain(reply: Reply): Mixed {
  return Array.isArray(reply) ? PhpArray.list(reply.map(plain)) : (reply ?? false);
}

export function truth(reply: Reply): boolean {
  return Boolean(reply);
}

export function score(reply: string | null): number | false {
  return reply !== null && Number(reply.replace('inf', 'Infinity'));
}

/** A stored value, or a list of them. */
export function stored(reply: Reply, link: Link): Mixed {
  if (Array.isArray(reply)) return PhpArray.list(reply.map((one) => stored(one, link)));
  return typeof reply === 'string' ? link.unpack(reply) : (reply ?? false);
}

/** For a blocking read, whose time may run out. */
export function popped(reply: Reply, link: Link): PhpArray {
  return stored(reply ?? [], link);
}

function paired(keyOf: Shape, valueOf: Shape): Shape {
  return (reply: Reply[], link: Link): PhpArray =>
    PhpArray.fromEntries(
      reply.flatMap((key, at): [Mixed, Mixed][] => (at % 2 ? [] : [[keyOf(key, link), valueOf(reply[at + 1], link)]])),
    );
}

export const fields: Shape = paired(plain, stored);
export const scored: Shape = paired(stored, score);

export function report(reply: string): PhpArray {
  return PhpArray.fromEntries(
    [...reply.matchAll(/^([^#:\r\n]+):(.*?)\r?$/gm)].map(([, name, value]) => [name, wholeNumber(value) ?? value]),
  );
}
