// Doc comments, attributes and declared types do not survive conversion, so a class carries those that the app asks for.
import { literal, type Attribute, type ClassDecl, type Expr, type MemberDecl, type Parameter } from '../parse/ast.js';
import { docOf } from '../parse/comments.js';
import { eachExpr, someExpr } from '../parse/walk.js';
import type { SourceModule } from './model.js';
import type { Program } from './program.js';
import { isOwnCode } from './usual-types.js';

const ASKS_FOR_TYPES = /^(?:(?:get|has)(?:Return)?Type|getDefaultValue|getClass|isArray|allowsNull|isFinal)$/;

interface Asked {
  /** A package that reads doc comments is taken to want only annotations, such as `@Route`. */
  docs: 'all' | 'annotations' | undefined;
  attributes: boolean;
  types: boolean;
}

function reflects({ units }: SourceModule): boolean {
  const names = (text: unknown): boolean => typeof text === 'string' && text.startsWith('Reflection');
  return units.some(
    ({ nodes, fn }) =>
      nodes.some((node) => node.kind === 'new' && names(node.cls)) || fn.parameters.some(({ type }) => names(type)),
  );
}

function askedBy(program: Program): Asked {
  const asked: Asked = { docs: undefined, attributes: false, types: false };
  for (const unit of program.modules.filter(reflects).flatMap(({ units }) => units)) {
    for (const node of unit.nodes) {
      if (node.kind !== 'methodCall' || typeof node.name !== 'string') continue;
      const wanted =
        node.name === 'getDocComment'
          ? 'docs'
          : ASKS_FOR_TYPES.test(node.name) && !node.args.length
            ? 'types'
            : undefined;
      asked.attributes ||= node.name === 'getAttributes';
      if (wanted === 'docs') asked.docs = isOwnCode(unit) ? 'all' : (asked.docs ?? 'annotations');
      asked.types ||= wanted === 'types' && isOwnCode(unit);
      if (wanted && !isOwnCode(unit) && !unit.module.library)
        program.report('reflection', unit, node.line, `${node.name}()`);
    }
  }
  return asked;
}

class Describer {
  constructor(
    readonly asked: Asked,
    readonly line: number,
  ) {}

  /** Nothing if there is nothing to say. */
  record(entries: [string, Expr | string | undefined][]): Expr | undefined {
    const { line } = this;
    const items = entries.flatMap(([key, value]) =>
      value === undefined
        ? []
        : [{ key: literal(key, line), value: typeof value === 'string' ? literal(value, line) : value }],
    );
    return items.length ? { kind: 'array', items, line } : undefined;
  }

  list(values: (Expr | undefined)[]): Expr | undefined {
    const { line } = this;
    return values.some(Boolean)
      ? { kind: 'array', items: values.map((value) => ({ value: value ?? literal(null, line) })), line }
      : undefined;
  }

  attribute({ name, args }: Attribute): Expr | undefined {
    const items = args.map((one) => ({ key: one.name ? literal(one.name, this.line) : undefined, value: one.value }));
    return this.record([
      ['name', name],
      ['arguments', { kind: 'array', items, line: this.line }],
    ]);
  }

  common(doc: string | undefined, marks: Attribute[] = [], type?: string): [string, Expr | string | undefined][] {
    const { docs, attributes, types } = this.asked;
    const wanted = doc?.startsWith('/**') && (docs === 'all' || (docs && /[\s*]@[A-Z]/.test(doc)));
    return [
      ['doc', wanted ? doc : undefined],
      ['attributes', attributes ? this.list(marks.map((one) => this.attribute(one))) : undefined],
      ['type', types ? type : undefined],
    ];
  }

  parameter({ marks, type, initial }: Parameter): Expr | undefined {
    const computed =
      this.asked.types && initial && initial.kind !== 'literal' && !someExpr(initial, ({ kind }) => kind === 'new');
    return this.record([
      ...this.common(undefined, marks, type),
      ['initial', computed ? structuredClone(initial) : undefined],
    ]);
  }

  member(member: MemberDecl): [string, Expr | undefined] {
    const { name, marks, notes } = member;
    if (member.kind === 'property') return [`$${name}`, this.record(this.common(docOf(notes), marks, member.type))];
    if (member.kind !== 'method') return [name, undefined];
    const { doc, returnType, parameters } = member.fn;
    return [
      `${name.toLowerCase()}()`,
      this.record([
        ...this.common(doc, marks, returnType),
        ['parameters', this.list(parameters.map((one) => this.parameter(one)))],
      ]),
    ];
  }

  whole({ doc, marks, members, final }: ClassDecl): Expr | undefined {
    const typed = this.asked.types ? literal(true, this.line) : undefined;
    return this.record([
      ['typed', typed],
      ['final', final && typed ? literal(true, this.line) : undefined],
      ['class', this.record(this.common(doc, marks))],
      ...members.map((one) => this.member(one)),
    ]);
  }
}

export function describeForReflection(program: Program): void {
  const asked = askedBy(program);
  program.reflectsTypes = asked.types;
  if (!asked.docs && !asked.attributes && !asked.types) return;
  for (const { decl, initializers } of program.userClasses) {
    const value = (decl!.reflected = new Describer(asked, decl!.line).whole(decl!));
    if (!value) continue;
    initializers!.body.push({ kind: 'expression', value, line: value.line });
    eachExpr(value, (node) => initializers!.nodes.push(node));
  }
}
