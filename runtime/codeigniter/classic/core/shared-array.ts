import { bindMember, memberRef, type Mixed, type PhpArray, type Ref } from '../../../php/core.js';

/**
 * An array that PHP binds by reference to an object's property, as `$this->config =& get_config()` does.
 * The first object simply becomes its home, so a reference is only made for an app that asks for one.
 */
export class SharedArray {
  #home: Mixed;
  #key: string = 'array';
  #settled: boolean = false;

  constructor(array: PhpArray) {
    this.#home = { array };
  }

  get value(): PhpArray {
    // Named, the commonest is read without a lookup.
    return this.#key === 'config' ? this.#home.config : this.#home[this.#key];
  }

  ref(): Ref {
    this.#settled = true;
    return memberRef(this.#home, this.#key);
  }

  bindTo(object: Mixed, key: string): void {
    if (this.#settled) return bindMember(object, key, this.ref());
    object[key] = this.value;
    [this.#home, this.#key, this.#settled] = [object, key, true];
  }
}
