import {
  classInfo,
  create,
  findMethod,
  type MaybePromise,
  type Mixed,
  type PhpClass,
  type PhpFunction,
} from '../../../php/core.js';

const constructors = new WeakMap<PhpClass, PhpFunction | null | 'special'>();

/** `create`, with what it looks up about a class remembered. */
export function construct(cls: PhpClass, args: readonly Mixed[] = []): MaybePromise<Mixed> {
  let initialize = constructors.get(cls);
  if (initialize === undefined) {
    const { abstract, kind } = classInfo(cls);
    const special = abstract || kind !== 'class' || findMethod(cls, '__destruct');
    constructors.set(
      cls,
      (initialize = special ? 'special' : (findMethod(cls, '__construct')?.implementation ?? null)),
    );
  }
  if (initialize === 'special' || (initialize && args.length)) return create(cls, ...args);
  const object = new (cls as Mixed)();
  const done = initialize?.call(object);
  return done instanceof Promise ? done.then(() => object) : object;
}
