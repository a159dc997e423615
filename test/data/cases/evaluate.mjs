// Evaluates a case on the runtime, and writes the answer as record.mjs has PHP write it.
export function evaluator(core, library) {
  async function evaluate(node) {
    if (node === null || typeof node !== 'object') return node;
    const args = [];
    for (const arg of node.args ?? node) args.push(await evaluate(arg));
    const [first, ...rest] = args;
    switch (node.kind) {
      case undefined:
        return core.arr(args);
      case 'map':
        return core.PhpArray.fromEntries(args.flatMap((key, index) => (index % 2 ? [] : [[key, args[index + 1]]])));
      case 'new':
        return core.create(library[node.name], ...args);
      case 'method':
        return core.call(first, node.name, ...rest);
      case 'static':
        return library[node.cls][node.name](...args);
      case 'changed':
        return core.arr([library[node.name](...args), first]);
      default:
        return library[node.name](...args);
    }
  }

  function show(value) {
    if (typeof value === 'string') {
      return `"${core.toBinary(value).replace(/[^ -~]/g, (byte) => `%${Buffer.from(byte, 'latin1').toString('hex')}`)}"`;
    }
    if (typeof value === 'number' && !Number.isSafeInteger(value))
      return Number.isFinite(value) ? value.toExponential(15) : core.str(value);
    if (typeof value !== 'object' || value === null) return String(value);
    const items = core
      .toArray(value)
      .entries()
      .map(([key, item]) => `${show(key)}:${show(item)}`);
    return `${core.isObject(value) ? core.className(value) : ''}[${items}]`;
  }

  return async (node) => {
    let warned = '';
    const handler = () => void (warned = ' warns');
    core.errorState().handlers = [{ callable: handler, handler, levels: core.Level.warning }];
    try {
      return show(await evaluate(node)) + warned;
    } catch (error) {
      if (error instanceof core.Throwable) return core.className(error);
      throw error;
    }
  };
}
