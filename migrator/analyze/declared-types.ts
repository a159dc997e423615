// PHP's type declarations as analysis types.
import type { Expr } from '../parse/ast.js';
import { classesNamed } from './link.js';
import { supertypes, type Unit } from './model.js';
import type { Program } from './program.js';
import {
  ANY_ARRAY,
  BOOL,
  INSTANCES,
  Kind,
  MIXED,
  NEVER,
  NULL,
  NUMBER,
  OBJECT,
  STRING,
  UNDEFINED,
  WIDE,
  instanceOf,
  may,
  typeOf,
  unionOf,
  without,
  type Type,
} from './types.js';

const SIMPLE: Readonly<Record<string, Type>> = {
  int: WIDE,
  float: NUMBER,
  string: STRING,
  bool: BOOL,
  false: typeOf(Kind.false),
  true: typeOf(Kind.true),
  null: NULL,
  array: ANY_ARRAY,
  void: UNDEFINED,
  never: NEVER,
  mixed: MIXED,
  callable: MIXED,
  iterable: MIXED,
  object: OBJECT,
};

function alternatives(written: string): string[] {
  return written.replace('?', 'null|').split('|');
}

export function declaredType(program: Program, written: string, unit: Pick<Unit, 'owner' | 'module'>): Type {
  return unionOf(
    alternatives(written).map((one) => {
      if (Object.hasOwn(SIMPLE, one)) return SIMPLE[one];
      const { owner } = unit;
      if (one === 'self' || one === 'static') return owner && owner.kind !== 'trait' ? instanceOf(owner) : OBJECT;
      const classes =
        one === 'parent' ? (owner?.parent ? [owner.parent] : []) : classesNamed(program, one, unit.module);
      return classes.length ? unionOf(classes.map(instanceOf)) : OBJECT;
    }),
  );
}

/** Whether a value of this type passes the declaration as it is. `whole` says that a number is known to be an integer. */
export function satisfies(
  program: Program,
  type: Type,
  written: string,
  unit: Pick<Unit, 'owner' | 'module'>,
  whole: boolean,
): boolean {
  const listed = alternatives(written);
  if (listed.includes('mixed') || listed.includes('void') || listed.includes('never')) return true;
  let allowed = declaredType(
    program,
    listed.filter((one) => one !== 'callable' && one !== 'iterable').join('|') || 'never',
    unit,
  );
  if (listed.includes('callable')) allowed = typeOf(allowed.kinds | Kind.closure, allowed.classes);
  if (listed.includes('iterable')) allowed = typeOf(allowed.kinds | ANY_ARRAY.kinds, allowed.classes);
  if (may(type, Kind.number) && !whole && !listed.includes('float')) return false;
  if (may(type, Kind.object) && !listed.includes('object')) return false;
  const rest = without(
    type,
    allowed.kinds |
      INSTANCES |
      (may(allowed, Kind.null) ? Kind.undefined : 0) |
      (whole && may(allowed, Kind.number) ? Kind.wide : 0),
  );
  return (
    rest === NEVER &&
    type.classes.every(
      (cls) => listed.includes('object') || allowed.classes.some((one) => supertypes(cls).includes(one)),
    )
  );
}

/** The declaration as the runtime can check it, which knows no `self`. */
export function runtimeSpelling(written: string, { owner }: Pick<Unit, 'owner'>): string {
  return written.replace(/(?<![\w\\])(?:self|static|parent)(?![\w\\])/g, (word) => {
    const cls = word === 'parent' ? owner?.parent : owner;
    return cls && cls.kind !== 'trait' && !cls.name.includes('@') ? cls.name : 'object';
  });
}

export function isWhole(node: Expr): boolean {
  if (node.kind === 'literal') return Number.isInteger(node.value);
  return (
    (node.kind === 'cast' && node.to === 'int') ||
    (node.kind === 'call' && /^(?:count|strlen|intval|time)$/.test(node.fallback ?? node.name)) ||
    Boolean(
      node.call?.targets.length &&
      node.call.targets.every(({ unit, name }) =>
        unit ? unit.fn.returnType === 'int' : /^count|num_?rows$|affected/i.test(name),
      ),
    ) ||
    Boolean(node.whole)
  );
}
