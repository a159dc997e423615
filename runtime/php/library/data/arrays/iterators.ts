import { IteratorAggregate, PhpArray, Traversable, after, arr, asArray, bool, drive, isArray } from '../../../core.js';
import { phpAtLeast, toArray, wrongType } from '../../../core.js';
import type { Callable, Eventual, Mixed, PhpIterator, Steps, Value } from '../../../core.js';
import { callbackArgument } from './arguments.js';

/** Runs `visit` at each position until it gives `false`, and counts the visits. */
function* traverse(name: string, subject: Value, visit: (at: PhpIterator) => Steps<boolean>): Steps<number> {
  if (!(subject instanceof Traversable)) {
    return wrongType(name, 1, 'iterator', phpAtLeast(8, 2) ? 'Traversable|array' : 'Traversable', subject);
  }
  let iterator: Mixed = subject;
  while (iterator instanceof IteratorAggregate) iterator = yield iterator.getIterator();
  let visits = 0;
  for (yield iterator.rewind(); bool(yield iterator.valid()); yield iterator.next()) {
    visits++;
    if (!(yield* visit(iterator))) break;
  }
  return visits;
}

export function iterator_to_array(iterator: Value, preserve_keys: Value = true): Eventual<PhpArray> {
  const keyed = bool(preserve_keys);
  if (isArray(iterator) && phpAtLeast(8, 2)) return keyed ? arr(iterator) : PhpArray.list(asArray(iterator).values());
  const made = new PhpArray();
  const steps = traverse('iterator_to_array', iterator, function* (at: PhpIterator): Steps<boolean> {
    const value = yield at.current();
    if (keyed) made.set(yield at.key(), value);
    else made.push(value);
    return true;
  });
  return after(drive(steps), (visits) => (visits === null ? (null as Mixed) : made));
}

function* goOn(answer: Mixed): Steps<boolean> {
  return bool(yield answer);
}

export function iterator_count(iterator: Value): Eventual<number> {
  if (isArray(iterator) && phpAtLeast(8, 2)) return asArray(iterator).size;
  return drive(traverse('iterator_count', iterator, () => goOn(true)));
}

export function iterator_apply(iterator: Value, callback: Callable, args: Value = null): Eventual<number> {
  const visit = callbackArgument('iterator_apply', 2, callback);
  if (!visit) return null as Mixed;
  return drive(traverse('iterator_apply', iterator, () => goOn(visit(...toArray(args).values()))));
}
