import { byteLength, describe, internalBase, str, type Value } from '../../../php/core.js';
import { substr } from '../../../php/library/index.js';

/** What 3.1's log and output classes count bytes with. Subclasses that copy a stock method call these. */
export class ByteMethods {
  static readonly [internalBase]: boolean = true;
  static $func_overload: boolean = false;

  static strlen(text: Value): number {
    return byteLength(str(text));
  }

  static substr(text: Value, start: Value, length: Value = null): string | false {
    return length === null ? substr(text, start) : substr(text, start, length);
  }

  static {
    describe(this);
  }
}
