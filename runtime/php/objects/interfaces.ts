// The classes and interfaces that the language itself relies on.
import type { Mixed } from '../values/types.js';
import { describe } from './describe.js';

export class stdClass {
  [property: string]: Mixed;
}

export abstract class Traversable {
  static {
    describe(this, { kind: 'interface' });
  }
}

export abstract class PhpIterator {
  abstract current(): Mixed;
  abstract key(): Mixed;
  abstract next(): Mixed;
  abstract rewind(): Mixed;
  abstract valid(): Mixed;

  static {
    describe(this, { name: 'Iterator', kind: 'interface', implements: [Traversable] });
  }
}

export abstract class IteratorAggregate {
  abstract getIterator(): Mixed;

  static {
    describe(this, { kind: 'interface', implements: [Traversable] });
  }
}

export abstract class ArrayAccess {
  abstract offsetExists(offset: Mixed): Mixed;
  abstract offsetGet(offset: Mixed): Mixed;
  abstract offsetSet(offset: Mixed, value: Mixed): Mixed;
  abstract offsetUnset(offset: Mixed): Mixed;

  static {
    describe(this, { kind: 'interface' });
  }
}

export abstract class Countable {
  abstract count(): Mixed;

  static {
    describe(this, { kind: 'interface' });
  }
}

export abstract class JsonSerializable {
  abstract jsonSerialize(): Mixed;

  static {
    describe(this, { kind: 'interface' });
  }
}

export abstract class Serializable {
  abstract serialize(): Mixed;
  abstract unserialize(data: Mixed): Mixed;

  static {
    describe(this, { kind: 'interface' });
  }
}

export abstract class Stringable {
  abstract __toString(): Mixed;

  static [Symbol.hasInstance](value: Mixed): boolean {
    return typeof value === 'object' && typeof Object.getPrototypeOf(value ?? {})?.__toString === 'function';
  }
}

export abstract class UnitEnum {
  declare readonly name: string;

  static {
    describe(this, { kind: 'interface' });
  }
}

export abstract class BackedEnum {
  declare readonly name: string;
  declare readonly value: Mixed;

  static {
    describe(this, { kind: 'interface', implements: [UnitEnum] });
  }
}
