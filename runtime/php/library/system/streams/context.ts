import { PhpArray, Resource, asArray, isArray, perRequest, type Mixed, type Value } from '../../../core.js';

export class StreamContext extends Resource {
  readonly options: PhpArray = new PhpArray();

  constructor() {
    super('stream-context');
  }

  merge(options: Value): this {
    for (const [wrapper, settings] of isArray(options) ? asArray(options) : []) {
      for (const [name, value] of isArray(settings) ? asArray(settings) : []) this.options.at(wrapper).set(name, value);
    }
    return this;
  }
}

export const defaultContext: () => StreamContext = perRequest(() => new StreamContext());

/** An option of the given context, or of the default one; `null` if it is not set. */
export function contextOption(context: Value, wrapper: string, name: string): Mixed {
  return (context instanceof StreamContext ? context : defaultContext()).options.get(wrapper)?.get(name) ?? null;
}
