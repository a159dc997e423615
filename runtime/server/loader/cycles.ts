// PHP lets a parent class name its children. As ES modules, a child could then load before its parent exists.

export interface Edge {
  to: string;
  atLoad: boolean;
}

/** Numbers the strongly connected components of a graph (Tarjan). */
function components(graph: ReadonlyMap<string, readonly Edge[]>): Map<string, number> {
  const order = new Map<string, number>();
  const component = new Map<string, number>();
  const stack: string[] = [];
  const visit = (node: string): number => {
    const turn = order.size;
    let lowest = turn;
    order.set(node, turn);
    stack.push(node);
    for (const { to } of graph.get(node) ?? []) {
      if (!component.has(to)) lowest = Math.min(lowest, order.get(to) ?? visit(to));
    }
    if (lowest === turn) while (!component.has(node)) component.set(stack.pop()!, turn);
    return lowest;
  };
  for (const node of graph.keys()) if (!order.has(node)) visit(node);
  return component;
}

/** The imports to put off: those that only functions use, in a cycle where the order of loading matters. */
export function lateEdges<T extends Edge>(graph: ReadonlyMap<string, readonly T[]>): Set<T> {
  const component = components(graph);
  const inCycles = [...graph].flatMap(([from, edges]) =>
    edges.filter(({ to }) => component.get(to) === component.get(from)),
  );
  const ordered = new Set(inCycles.filter(({ atLoad }) => atLoad).map(({ to }) => component.get(to)));
  return new Set(inCycles.filter(({ to, atLoad }) => !atLoad && ordered.has(component.get(to))));
}
