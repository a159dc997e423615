import {
  arr,
  copyOf,
  describe,
  isArray,
  raise,
  same,
  str,
  toArray,
  type Mixed,
  type PhpArray,
  type Value,
} from '../../../php/core.js';
import { flags } from '../../versions.js';
import { FrameworkInvalidArgumentException } from '../exceptions/framework.js';
import { merged, pairsOf } from '../wiring/reading.js';

type HeaderValue = string | PhpArray;

function checkValue(value: Value): void {
  if (isArray(value)) pairsOf(value).flat().forEach(checkValue);
  else if (/[\0-\x08\n-\x1f\x7f]/.test(str(value)) && flags().validatesHeaders) {
    raise(FrameworkInvalidArgumentException, 'The header value is not valid as per RFC 7230.');
  }
}

/** One header of a request or a response. Its value is text, or a list that is joined with commas. */
export class Header {
  protected name: string;
  protected value: HeaderValue;

  constructor(name: string = '', value: HeaderValue = '') {
    this.name = name;
    this.value = value;
  }

  __construct(name: Value, value: Value = null): void {
    this.setName(name).setValue(value);
  }

  getName(): string {
    return this.name;
  }

  getValue(): Mixed {
    return copyOf(this.value);
  }

  setName(name: Value): this {
    if (!/^[\w'`#$%&*+.^|~!-]+$/.test(str(name)) && flags().validatesHeaders) {
      raise(FrameworkInvalidArgumentException, 'The header name is not valid as per RFC 7230.');
    }
    this.name = str(name);
    return this;
  }

  setValue(value: Value = null): this {
    checkValue(value);
    this.value = isArray(value) ? arr(value) : str(value);
    return this;
  }

  appendValue(value: Value = null): this {
    if (value === null) return this;
    checkValue(value);
    this.value = toArray(this.value);
    if (!this.value.values().some((known) => same(known, value))) this.value.push(isArray(value) ? value : str(value));
    return this;
  }

  prependValue(value: Value = null): this {
    checkValue(value);
    if (value !== null) this.value = merged([value], this.value);
    return this;
  }

  /** The value as it is sent. */
  getValueLine(): string {
    if (typeof this.value === 'string') return this.value;
    const parts = this.value.entries().map(([key, part]) => {
      const [name, value] = isArray(part) ? (pairsOf(part)[0] ?? ['', '']) : [key, part];
      return typeof name === 'string' || isArray(part) ? `${name}=${str(value)}` : str(value);
    });
    return parts.join(', ');
  }

  __toString(): string {
    return `${this.name}: ${this.getValueLine()}`;
  }

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\Header', protected: ['name', 'value'] });
  }
}
