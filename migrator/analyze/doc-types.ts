// The types that PHPDoc claims. They shape annotations only: the code never depends on them.
import { shortName } from '../parse/ast.js';
import { classesNamed } from './link.js';
import type { Unit } from './model.js';
import type { Program } from './program.js';
import { ANY_ARRAY, BOOL, Kind, MIXED, NULL, STRING, WIDE, instanceOf, typeOf, unionOf, type Type } from './types.js';

const WORDS: readonly (readonly [RegExp, Type])[] = [
  [/^(?:int|integer|float|double|number|numeric)$/i, WIDE],
  [/^(?:string|str|text|date|class-string.*)$/i, STRING],
  [/^(?:bool|boolean|true)$/i, BOOL],
  [/^false$/i, typeOf(Kind.false)],
  [/^(?:null|void)$/i, NULL],
  [/^(?:array|list)\b|\[\]$/i, ANY_ARRAY],
  [/^(?:callable|closure)$/i, typeOf(Kind.closure)],
];

function docType(program: Program, written: string | undefined, unit: Unit): Type | undefined {
  const words =
    written
      ?.replace(/<.*>|\{.*\}/g, '')
      .replace('?', 'null|')
      .split('|') ?? [];
  const types = words.map((word) => {
    if (/^(?:\$this|self|static)$/.test(word) && unit.owner) return instanceOf(unit.owner);
    const name = /^object$/i.test(word) ? 'stdClass' : word.replace(/^\\/, '');
    const classes = [name, `${unit.module.namespace}\\${shortName(name)}`]
      .map((one) => classesNamed(program, one, unit.module))
      .find(({ length }) => length === 1);
    return WORDS.find(([pattern]) => pattern.test(word))?.[1] ?? (classes ? instanceOf(classes[0]) : MIXED);
  });
  return types.length && !types.includes(MIXED) ? unionOf(types) : undefined;
}

/** CodeIgniter's own style leaves the names out of `@param`, so position counts too. */
export function documentedParameter(program: Program, unit: Unit, position: number): Type | undefined {
  const tags = [...(unit.fn.doc ?? '').matchAll(/@param[ \t]+([^\s$]\S*)?[ \t]*(?:[&.]*\$(\w+))?/g)];
  const unnamed = tags.length === unit.fn.parameters.length && !tags[position][2] ? tags[position] : undefined;
  return docType(program, (tags.find((tag) => tag[2] === unit.fn.parameters[position].name) ?? unnamed)?.[1], unit);
}

export function documentedResult(program: Program, unit: Unit): Type | undefined {
  const written = /@returns?[ \t]+(\S+)/.exec(unit.fn.doc ?? '')?.[1];
  return written === 'void' ? undefined : docType(program, written, unit);
}
