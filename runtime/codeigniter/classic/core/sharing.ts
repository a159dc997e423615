// How views and models come to see the controller's public properties.
import {
  PhpArray,
  bindMember,
  classOf,
  hasProp,
  isObject,
  memberRef,
  prop,
  propertyKey,
  propertyName,
  propertyRestriction,
  str,
  type Mixed,
  type PhpClass,
} from '../../../php/core.js';
import { flags } from '../../versions.js';
import { get_instance } from './registry.js';

const publicKeys = new WeakMap<PhpClass, Map<string, boolean>>();
/** Property names may come from a request, so the memory of them has a ceiling. */
const REMEMBERED_KEYS = 500;

function knownKeys(object: object): Map<string, boolean> {
  let known = publicKeys.get(classOf(object));
  if (!known) publicKeys.set(classOf(object), (known = new Map()));
  return known;
}

function isPublic(object: object, key: string, known: Map<string, boolean> = knownKeys(object)): boolean {
  let answer = known.get(key);
  if (answer === undefined) {
    answer = !propertyRestriction(object, key);
    if (known.size < REMEMBERED_KEYS) known.set(key, answer);
  }
  return answer;
}

/** `get_instance()->$name` */
export function controllerProperty(name: string): Mixed {
  const controller: Mixed = get_instance();
  const plain = controller && Object.hasOwn(controller, name) && isPublic(controller, name);
  return plain && isObject(controller[name]) ? controller[name] : prop(controller, name);
}

function sharedKeys(controller: Mixed): string[] {
  if (flags().initFiles)
    return controller.ci_is_loaded.values().map((name: Mixed) => propertyKey(controller, str(name)));
  const known = knownKeys(controller);
  return Object.keys(controller).filter((key) => isPublic(controller, key, known));
}

/**
 * Gives `target` each public property of the controller that it has not set itself, by reference.
 * An object is only copied if `copied` is given, which is quicker: it remembers the copies, to refresh them.
 */
export function shareController(target: Mixed, options: { copied?: Map<string, object>; except?: string } = {}): void {
  const controller: Mixed = get_instance();
  const { copied, except } = options;
  const hooked = '__set' in target;
  for (const source of sharedKeys(controller)) {
    const earlier = copied?.get(source);
    if (earlier && earlier === controller[source]) continue;
    const name = propertyName(source);
    const key = propertyKey(target, name);
    const taken = !earlier && Object.hasOwn(target, key);
    if (name === except || (taken && target[key] != null)) continue;
    const value = controller[source];
    if (copied && isObject(value) && !hooked && !(taken && hasProp(target, name))) {
      target[key] = value;
      copied.set(source, value);
    } else {
      copied?.delete(source);
      const shared = memberRef(controller, source);
      // `this.data.set('body', this.load.view(…))` is holding this very array, so it must not give way to a copy.
      if (copied && value instanceof PhpArray) shared.value = value;
      bindMember(target, key, shared);
    }
  }
}
