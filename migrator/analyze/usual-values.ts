// What the framework usually gives where its signature can only say `Mixed`: request input, and database rows.
import { textOf, type Expr } from '../parse/ast.js';
import { newClass } from './builtins.js';
import { classesNamed } from './link.js';
import { findProperty, inherits, type CallNode, type Callee, type ClassModel } from './model.js';
import type { Program } from './program.js';
import {
  Kind,
  MIXED,
  NEVER,
  NULL,
  STRING,
  WIDE,
  including,
  instanceOf,
  typeOf,
  union,
  unionOf,
  type Type,
} from './types.js';

/** These stand in a type's classes, and say what its arrays hold or that its object is a row. */
const holding = new WeakMap<ClassModel, ClassModel>();
const elements = new WeakMap<ClassModel, Type>();

function marker(name: string, element: Type): ClassModel {
  const made = { ...newClass(name, 'class'), marker: true };
  elements.set(made, element);
  return made;
}

const CELL = union(STRING, NULL);
const ROW_OBJECT = marker('stdClass', CELL);
const ROW_ARRAY = marker('row', CELL);
const TEXTS = marker('texts', STRING);
const rowObject = typeOf(0, [ROW_OBJECT]);
const rowArray = typeOf(Kind.array, [ROW_ARRAY]);
const INPUT = typeOf(Kind.string | Kind.array | Kind.null);

function listOf(row: Type): Type {
  const [cls] = row.classes;
  if (!holding.has(cls)) holding.set(cls, marker('rows', row));
  return typeOf(Kind.array, [holding.get(cls)!]);
}

function contents(type: Type, ofObjects: boolean): Type | undefined {
  const found = type.classes.filter((cls) => cls.marker && (cls === ROW_OBJECT) === ofObjects);
  return found.length ? unionOf(found.map((cls) => elements.get(cls)!)) : undefined;
}

export function usualElement(type: Type): Type | undefined {
  return type === NEVER ? NEVER : contents(type, false);
}

export function usualColumn(type: Type): Type | undefined {
  return contents(type, true);
}

/** A row of a CodeIgniter 4 model, by its `$returnType`. */
function modelRow(program: Program, receiver: Type): Type | undefined {
  const [cls] = receiver.classes;
  const initial: Expr | undefined = cls && findProperty(cls, 'returnType')?.decl?.initial;
  const written =
    initial?.kind === 'classConstant' && typeof initial.cls === 'string' ? initial.cls : (textOf(initial) ?? 'array');
  if (written === 'array' || written === 'object') return written === 'array' ? rowArray : rowObject;
  const [entity] = classesNamed(program, written.replace(/^\\/, ''), cls.module!);
  return entity && instanceOf(entity);
}

function usualRows(program: Program, { name, owner }: Callee, node: CallNode, receiver: Type): Type | undefined {
  if (
    inherits(owner, 'CodeIgniter\\BaseModel', 'CodeIgniter\\Model') &&
    /^(?:find|findAll|first|paginate)$/.test(name)
  ) {
    const row = modelRow(program, receiver);
    const one = name === 'first' || (name === 'find' && node.args.length > 0);
    return row && (one ? union(row, NULL) : listOf(row));
  }
  const [, kind, form] =
    /^(?:get|first_|last_|next_|getFirst|getLast)?(result|row)_?(array|object)?$/i.exec(name) ?? [];
  if (!kind || node.args.some(({ value }) => textOf(value) !== undefined)) return undefined;
  const row = form?.toLowerCase() === 'array' ? rowArray : rowObject;
  return kind.toLowerCase() === 'row' ? union(row, NULL) : listOf(row);
}

export function usualResult(program: Program, callee: Callee, node: CallNode, receiver: Type): Type | undefined {
  const { name, owner } = callee;
  const absent = program.major < 3 ? Kind.false : Kind.null;
  if (!owner) {
    if (/^(?:explode|preg_split|str_split|glob|scandir)$/.test(name)) return typeOf(Kind.array, [TEXTS]);
    if (/^(?:lang|set_value|random_string|str_replace|preg_replace|esc|html_escape|old|env)$/.test(name)) return STRING;
    return name === 'max' || name === 'min' ? WIDE : undefined;
  }
  if (/^(?:get|post|get_post|post_get|cookie)$/.test(name) && inherits(owner, 'CI_Input'))
    return including(INPUT, absent);
  if (/^get(?:Var|Get|Post|PostGet|GetPost|Cookie)$/.test(name)) return INPUT;
  if (/^r?segment$/.test(name))
    return union(
      including(STRING, absent),
      node.args[1]?.value.type === MIXED ? NEVER : (node.args[1]?.value.type ?? NEVER),
    );
  if (name === 'line' && inherits(owner, 'CI_Lang', 'CI_Language')) return including(STRING, Kind.false);
  if (name === 'query') {
    const result = program.builtins.classes.get(
      program.major < 4 ? 'ci_db_result' : 'codeigniter\\database\\baseresult',
    );
    return result && /^(?:CI_DB|CodeIgniter)/.test(owner.name) ? instanceOf(result) : undefined;
  }
  return usualRows(program, callee, node, receiver);
}
