import { classInfo, lineage, methodsOf, supertypes, type Method, type PhpClass } from '../../../core.js';

const orders = new WeakMap<PhpClass, Method[]>();

/**
 * A class's methods as PHP lists them: its own as they are written, then its parent's, then those of its traits.
 * JavaScript keeps static methods apart, so only the source tells where they stand.
 */
export function methodsInOrder(cls: PhpClass): readonly Method[] {
  let ordered = orders.get(cls);
  if (ordered) return ordered;
  const chain = lineage(cls);
  const placed = [...methodsOf(cls).values()].map((method) => {
    const offset = String(method.owner).indexOf(String(method.implementation));
    const depth = chain.indexOf(method.owner);
    return { method, offset, rank: offset < 0 ? chain.length * 2 - depth : depth };
  });
  ordered = placed.sort((a, b) => a.rank - b.rank || a.offset - b.offset).map(({ method }) => method);
  orders.set(cls, ordered);
  return ordered;
}

/** The methods that a class declares or inherits without a body, and that it does not implement. */
export function abstractMethodsOf(cls: PhpClass): { name: string; owner: PhpClass }[] {
  const declared = [...supertypes(cls)].flatMap((owner) =>
    (classInfo(owner).abstractMethods ?? []).map((key) => ({ name: key.split(/[$(]/)[0], owner })),
  );
  return declared.filter(({ name }) => !methodsOf(cls).has(name.toLowerCase()));
}
