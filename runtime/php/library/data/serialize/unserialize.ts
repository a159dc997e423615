import {
  Exception,
  PhpArray,
  PhpGenerator,
  Closure,
  Serializable,
  bindMember,
  classConstant,
  classInfo,
} from '../../../core.js';
import {
  classOf,
  declaredMethod,
  defineProp,
  findClass,
  fromBig,
  fromBinary,
  hasClassConstant,
} from '../../../core.js';
import {
  instantiate,
  isArray,
  isObject,
  loadClass,
  symbols,
  memberRef,
  notText,
  notice,
  now,
  phpAtLeast,
} from '../../../core.js';
import { Ref, copyOf, propertyKey, raise, str, toArray, toBinary, toInt, warning, wrongType } from '../../../core.js';
import type { Key, Mixed, PhpClass, Value } from '../../../core.js';
import { unmangle } from '../variables/inspection.js';
import { CLASS_NAME_PROPERTY, DEEPEST, __PHP_Incomplete_Class } from './incomplete-class.js';

const SCALAR = /N;|b:([01]);|i:([+-]?\d+);|d:(NAN|-?INF|[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?);/y;
const COUNTED_TEXT = /[sOCE]:\+?(\d+):"/y;
const ARRAY_START = /a:\+?(\d+):\{/y;
const BODY_START = /:\+?(\d+):\{/y;
const BACK_REFERENCE = /[rR]:\+?(\d+);/y;
const CLASS_NAME = /^[\w\x80-\uffff][\w\\\x80-\uffff]*$/;
const LARGEST = 2n ** 63n - 1n;

class Malformed {}

/** A value that was read and where it was put, so that a later `R:` can bind to that place. */
interface Slot {
  value?: Mixed;
  holder?: PhpArray | object;
  key?: Key;
  bound?: Ref;
}

function integer(digits: string): number {
  if (digits.length < 16) return Number(digits) + 0;
  const exact = BigInt(digits.length > 40 ? digits.slice(0, 40) : digits);
  return fromBig(exact > LARGEST ? LARGEST : exact < -LARGEST ? -LARGEST - 1n : exact);
}

/** Reads values that may refer to one another, such as the variables of one session. */
export class Unserializer {
  /** One character for each byte. */
  readonly source: string;
  /** The byte at which the next value starts. The caller may move it. */
  offset: number = 0;
  readonly #slots: Slot[] = [];
  readonly #wakeups: (() => Mixed)[] = [];

  constructor(
    data: string,
    private readonly allows: (name: string) => boolean = () => true,
    private readonly maxDepth: number = DEEPEST,
  ) {
    this.source = toBinary(data);
  }

  /** The value at `offset`, which moves past it; `undefined` if it is malformed. */
  read(): Mixed {
    try {
      const value = this.#value({}, 0);
      for (const wake of this.#wakeups.splice(0)) now(wake());
      return value instanceof Ref ? copyOf(value.value) : value;
    } catch (error) {
      if (error instanceof Malformed) return undefined;
      throw error;
    }
  }

  #take(pattern: RegExp): RegExpExecArray {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.source);
    if (!match) throw new Malformed();
    this.offset = pattern.lastIndex;
    return match;
  }

  #bytes(length: number, closer: string): string {
    const start = this.offset;
    if (!this.source.startsWith(closer, start + length)) throw new Malformed();
    this.offset += length + closer.length;
    return fromBinary(this.source.slice(start, start + length));
  }

  #counted(closer: string): string {
    return this.#bytes(Number(this.#take(COUNTED_TEXT)[1]), closer);
  }

  #scalar(): Mixed {
    if (this.source[this.offset] === 's') return this.#counted('";');
    const [, flag, digits, real] = this.#take(SCALAR);
    if (digits) return integer(digits);
    if (real) return Number(real.replace('INF', 'Infinity'));
    return flag ? flag === '1' : null;
  }

  /** A `Ref` comes back when the place must be bound to it. */
  #value(slot: Slot, depth: number): Mixed {
    const type = this.source[this.offset];
    if (type === 'R') return this.#bind(this.#earlier());
    if (type === 'r') {
      slot.value = this.#earlier().value;
      if (!isObject(slot.value)) throw new Malformed();
    }
    this.#slots.push(slot);
    if (type === 'a') this.#array((slot.value = new PhpArray()), Number(this.#take(ARRAY_START)[1]), depth);
    else if (type === 'O' || type === 'C') this.#object(slot, type === 'C', depth);
    else if (type === 'E' && phpAtLeast(8, 1)) slot.value = this.#enumCase();
    else if (type !== 'r') slot.value = this.#scalar();
    return slot.bound ?? slot.value;
  }

  #earlier(): Slot {
    const slot = this.#slots[Number(this.#take(BACK_REFERENCE)[1]) - 1];
    if (!slot) throw new Malformed();
    return slot;
  }

  #bind(slot: Slot): Ref {
    const { holder, key } = slot;
    if (!holder) slot.bound ??= new Ref(slot.value);
    return (slot.bound ??= holder instanceof PhpArray ? holder.ref(key) : memberRef(holder, key as string));
  }

  #members(count: number, depth: number, store: (key: Key, value: Mixed, slot: Slot) => void): void {
    if (depth >= this.maxDepth) {
      warning(`unserialize(): Maximum depth of ${this.maxDepth} exceeded`);
      throw new Malformed();
    }
    for (let index = 0; index < count; index++) {
      const type = this.source[this.offset];
      if (type !== 's' && type !== 'i') throw new Malformed();
      const [key, slot] = [this.#scalar(), {}];
      store(key, this.#value(slot, depth + 1), slot);
    }
    this.#bytes(0, '}');
  }

  #array(holder: PhpArray, count: number, depth: number): PhpArray {
    this.#members(count, depth, (key, value, slot) => {
      if (value instanceof Ref) holder.bind(key, value);
      else holder.set(key, value);
      slot.holder = holder;
      slot.key = key;
    });
    return holder;
  }

  #classNamed(name: string): PhpClass | undefined {
    if (!CLASS_NAME.test(name)) throw new Malformed();
    if (!this.allows(name)) return undefined;
    // An autoloader that had to wait is still busy with the first object of this class.
    const loaded = symbols().autoloading.includes(name) ? findClass(name) : loadClass(name);
    if (!(loaded instanceof Promise)) return loaded;
    // Nothing can wait here, but the class's module can be had without its autoloader.
    loaded.catch(() => {});
    return findClass(name);
  }

  #enumCase(): Mixed {
    const [name, member] = this.#counted('";').split(':');
    const cls = this.#classNamed(name);
    if (!cls || classInfo(cls).kind !== 'enum' || !hasClassConstant(cls, member)) throw new Malformed();
    return classConstant(cls, member);
  }

  #object(slot: Slot, custom: boolean, depth: number): void {
    const name = this.#counted('"');
    const cls = this.#classNamed(name);
    if (cls && (cls === Closure || cls === (PhpGenerator as unknown) || classInfo(cls).kind === 'enum')) {
      raise(Exception, `Unserialization of '${classInfo(cls).name}' is not allowed`);
    }
    const count = Number(this.#take(BODY_START)[1]);
    const object = (slot.value = instantiate(cls ?? __PHP_Incomplete_Class));
    if (!cls) defineProp(object, CLASS_NAME_PROPERTY, name);
    if (custom) {
      const data = this.#bytes(count, '}');
      if (object instanceof Serializable) now(object.unserialize(data));
      else warning(`Class ${classInfo(classOf(object)).name} has no unserializer`);
      return;
    }
    const restore = phpAtLeast(7, 4) && declaredMethod(object, '__unserialize');
    if (restore) {
      const data = this.#array(new PhpArray(), count, depth);
      this.#wakeups.push(() => restore.call(object, data));
      return;
    }
    this.#members(count, depth, (key, value, place) => storeProperty(object, key, value, place));
    const wakeup = declaredMethod(object, '__wakeup');
    if (wakeup) this.#wakeups.push(() => wakeup.call(object));
  }
}

function storeProperty(object: object, mangled: Key, value: Mixed, slot: Slot): void {
  const { name, owner } = unmangle(mangled);
  // A private property that a subclass declares again has a key of its own.
  const shadowed = owner && `${name}$${owner.split('\\').at(-1)}`;
  const property = `${object instanceof __PHP_Incomplete_Class ? mangled : name}`;
  const key = shadowed && Object.hasOwn(object, shadowed) ? shadowed : propertyKey(object, property);
  if (value instanceof Ref) bindMember(object, key, value);
  else if (key === shadowed) (object as Mixed)[key] = value;
  else defineProp(object, property, value);
  slot.holder = object;
  slot.key = key;
}

function classFilter(allowed: Value): (name: string) => boolean {
  if (!isArray(allowed)) return () => allowed !== false;
  const names = new Set(
    toArray(allowed)
      .values()
      .map((name) => str(name).toLowerCase()),
  );
  return (name) => names.has(name.toLowerCase());
}

export function unserialize(data: Value, options: Value = null): Mixed {
  if (notText(data)) return wrongType('unserialize', 1, 'data', 'string', data) ?? false;
  const settings = toArray(options);
  const depth = Math.min(toInt(settings.get('max_depth')) || DEEPEST, DEEPEST);
  const reader = new Unserializer(str(data), classFilter(settings.get('allowed_classes')), depth);
  const value = reader.read();
  if (value !== undefined) return value;
  if (reader.source !== '') {
    (phpAtLeast(8, 3) ? warning : notice)(
      `unserialize(): Error at offset ${reader.offset} of ${reader.source.length} bytes`,
    );
  }
  return false;
}
