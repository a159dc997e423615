// A parameter's type and default are read from the TypeScript.
import {
  PhpArray,
  classInfo,
  create,
  current,
  describe,
  functionInfo,
  peek,
  raise,
  shortName,
  type Value,
} from '../../../core.js';
import type { Mixed, ParameterInfo, PhpClass, PhpFunction } from '../../../core.js';
import { ReflectionException, Reflector } from './basics.js';
import { ReflectionClass } from './class.js';
import { attributesOf, type Written } from './source.js';
import { reflectedType } from './types.js';

export interface Parameter extends ParameterInfo {
  /** The source text of its default. */
  initial?: string;
  written?: Written;
}

const LEXEME = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\.|[^`\\])*`|\/\*[^]*?\*\/|[^]/gy;

/** The text of each parameter in a function's source. */
function writtenParameters(source: string): string[] {
  const lone = /^(?:async )?([\w$]+) *=>/.exec(source)?.[1];
  if (lone) return [lone];
  const written = [''];
  let depth = 0;
  for (const [lexeme] of source.slice(source.indexOf('(') + 1).matchAll(LEXEME)) {
    depth += '([{'.includes(lexeme) ? 1 : ')]}'.includes(lexeme) ? -1 : 0;
    if (depth < 0) break;
    if (lexeme === ',' && !depth) written.push('');
    else if (!lexeme.startsWith('/*')) written[written.length - 1] += lexeme;
  }
  return written.map((text) => text.trim()).filter(Boolean);
}

export function parametersOf(target: PhpFunction): Parameter[] {
  const written = writtenParameters(String(target)).map((text): Parameter => {
    const [, rest, name, initial] = /^(\.\.\.)?([^=]*?)\s*(?:=\s*([^]*))?$/.exec(text)!;
    return { name, initial, optional: Boolean(rest ?? initial), variadic: Boolean(rest) };
  });
  const described = functionInfo(target)?.parameters;
  return described?.map((one, position) => ({ ...written[position], ...one })) ?? written;
}

const BUILT_IN_TYPES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    string: 'string',
    boolean: 'bool',
    number: 'int',
    PhpArray: 'array',
    AnyArray: 'array',
    Callable: 'callable',
  }),
);

/** The class that a TypeScript annotation names. */
function classNamed(name: string): PhpClass | undefined {
  const { program } = current();
  const key = name.toLowerCase();
  for (const [full, path] of program.classFiles) if (shortName(full) === key) program.load(path);
  const own = [...program.classes].find(([full]) => shortName(full) === key)?.[1][0].value;
  return own ?? [...program.builtinClasses.values()].find((cls) => cls.name === name);
}

export class ReflectionParameter {
  name: Mixed = '';
  #parameter: Parameter;
  #position: number;
  #owner: Mixed;

  constructor(parameter: Parameter = { name: '' }, position: number = 0, owner: Mixed = null) {
    [this.name, this.#parameter, this.#position, this.#owner] = [
      parameter.name.replace(/_$/, ''),
      parameter,
      position,
      owner,
    ];
  }

  #alternatives(): string[] {
    return (this.#parameter.type ?? 'Mixed').split('|').map((name) => name.trim());
  }

  getName(): string {
    return this.name;
  }

  getPosition(): number {
    return this.#position;
  }

  getDeclaringFunction(): Mixed {
    return this.#owner;
  }

  getDeclaringClass(): Mixed {
    return this.#owner.getDeclaringClass?.() ?? null;
  }

  isOptional(): boolean {
    return this.#position >= this.#owner.getNumberOfRequiredParameters();
  }

  isVariadic(): boolean {
    return this.#parameter.variadic ?? false;
  }

  isPassedByReference(): boolean {
    return this.#parameter.byRef ?? false;
  }

  isDefaultValueAvailable(): boolean {
    return Boolean(this.#parameter.optional) && !this.isVariadic();
  }

  getDefaultValue(): Mixed {
    if (!this.isDefaultValueAvailable())
      raise(ReflectionException, 'Internal error: Failed to retrieve the default value');
    const { initial = 'null', written } = this.#parameter;
    if (peek(written?.facts, 'initial') !== null) return peek(written!.facts, 'initial');
    if (/^(?:arr\(\)|\[\])$/.test(initial)) return new PhpArray();
    try {
      return PhpArray.list([JSON.parse(initial.replace(/^'([^'"\\]*)'$/, '"$1"'))]).get(0);
    } catch {
      return raise(ReflectionException, `The default value of $${this.name} is not a literal, so it cannot be read`);
    }
  }

  getAttributes(name: Value = null, flags: Value = 0): PhpArray {
    return attributesOf(this.#parameter.written ?? { facts: null, typed: false }, name, flags);
  }

  getType(): Mixed {
    const { written } = this.#parameter;
    if (written?.typed) return reflectedType(peek(written.facts, 'type'));
    const named = this.#alternatives().filter((name) => name !== 'null');
    if (named.length !== 1 || ['Mixed', 'Value', 'Ref'].includes(named[0])) return null;
    const cls = BUILT_IN_TYPES.has(named[0]) ? undefined : classNamed(named[0]);
    const name = cls ? classInfo(cls).name : BUILT_IN_TYPES.get(named[0]);
    return reflectedType(name && (this.#alternatives().includes('null') ? `?${name}` : name));
  }

  hasType(): boolean {
    return this.getType() !== null;
  }

  allowsNull(): boolean {
    return this.getType()?.allowsNull() ?? true;
  }

  isArray(): boolean {
    return this.getType()?.getName() === 'array';
  }

  getClass(): Mixed {
    const type = this.getType();
    return type && !type.isBuiltin() ? create(ReflectionClass, type.getName()) : null;
  }

  static {
    describe(this, { implements: [Reflector] });
  }
}
