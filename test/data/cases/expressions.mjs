// A case is a small expression tree that both PHP and the runtime can evaluate.
export const f = (name, ...args) => ({ kind: 'function', name, args });
export const make = (name, ...args) => ({ kind: 'new', name, args });
export const on = (object, name, ...args) => ({ kind: 'method', name, args: [object, ...args] });
export const of = (cls, name, ...args) => ({ kind: 'static', cls, name, args });
/** Calls a function that changes its first argument, and gives `[result, argument]`. */
export const changed = (name, ...args) => ({ kind: 'changed', name, args });
export const map = (entries) => ({ kind: 'map', args: entries.flat() });

/** Seeded choices, the same on every run. */
export function chooser(seed) {
  let state = seed;
  const int = (min, max) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return min + Math.floor((state / 2 ** 32) * (max - min + 1));
  };
  const pick = (choices) => choices[int(0, choices.length - 1)];
  const many = (count, one) => Array.from({ length: count }, (_, index) => one(index));
  return { int, pick, many };
}

const quote = (text) =>
  `"${[...Buffer.from(text)].map((byte) => (byte < 32 || byte > 126 || '"$\\'.includes(String.fromCharCode(byte)) ? `\\x${byte.toString(16).padStart(2, '0')}` : String.fromCharCode(byte))).join('')}"`;

export function toPhp(node) {
  if (typeof node === 'string') return quote(node);
  if (node === null || typeof node !== 'object') return String(node);
  if (Array.isArray(node)) return `[${node.map(toPhp).join(', ')}]`;
  const args = node.args.map(toPhp);
  const [first, ...rest] = args;
  switch (node.kind) {
    case 'map':
      return `[${args.map((arg, index) => (index % 2 ? `${arg}, ` : `${arg} => `)).join('')}]`;
    case 'new':
      return `(new ${node.name}(${args.join(', ')}))`;
    case 'method':
      return `${first}->${node.name}(${rest.join(', ')})`;
    case 'static':
      return `${node.cls}::${node.name}(${args.join(', ')})`;
    case 'changed':
      return `call_user_func(function ($a) { $r = ${node.name}(${['$a', ...rest].join(', ')}); return [$r, $a]; }, ${first})`;
    default:
      return `${node.name}(${args.join(', ')})`;
  }
}
