// PHP's variables belong to the function. This finds the narrowest place where each can be declared.
import type { Expr, Stmt } from '../parse/ast.js';
import { blocks, eachExpr, headers } from '../parse/walk.js';
import { frameworkVariable } from './framework-types.js';
import type { Unit, Variable } from './model.js';
import type { Program } from './program.js';

export interface Placement {
  /** Variables that a statement declares by assigning them: `const a = …`, or a loop's or a `catch`'s own. */
  declaredBy: Map<Stmt, Variable[]>;
  /** Variables declared on a line of their own before a statement. */
  declaredBefore: Map<Stmt, Variable[]>;
}

function namesIn(nodes: (Expr | undefined)[]): Set<string> {
  const names = new Set<string>();
  for (const root of nodes) {
    if (!root) continue;
    eachExpr(root, (node) => {
      if (node.kind === 'variable') names.add(node.name);
      for (const name of node.unit?.captures.keys() ?? []) names.add(name);
    });
  }
  return names;
}

function isVariable(node: Expr | undefined, name: string): boolean {
  return node?.kind === 'variable' && node.name === name;
}

/** The variables of a flat `list(…)`, if it has only those. */
export function listedVariables(node: Expr): string[] | undefined {
  if (
    node.kind !== 'list' ||
    node.items.some((item) => item && (item.key || item.byRef || item.value.kind !== 'variable'))
  )
    return undefined;
  const names = node.items.flatMap((item) => (item?.value.kind === 'variable' ? [item.value.name] : []));
  return new Set(names).size === names.length ? names : undefined;
}

function assigns(node: Expr | undefined, { name }: Variable): boolean {
  if (node?.kind !== 'assign' && !(node?.kind === 'assignRef' && !node.binds)) return false;
  return isVariable(node.target, name) && !namesIn([node.value]).has(name);
}

class Placer {
  readonly #mentions: Map<Stmt[], Map<string, Stmt[]>> = new Map();
  readonly #headerNames: Map<Stmt, Set<string>> = new Map();

  /** For each variable, the statements of a block that mention it. */
  index(body: Stmt[]): Map<string, Stmt[]> {
    const table = new Map<string, Stmt[]>();
    for (const statement of body) {
      const own = namesIn(headers(statement));
      this.#headerNames.set(statement, own);
      for (const name of new Set([...own, ...blocks(statement).flatMap((block) => [...this.index(block).keys()])])) {
        if (table.has(name)) table.get(name)!.push(statement);
        else table.set(name, [statement]);
      }
    }
    this.#mentions.set(body, table);
    return table;
  }

  mentioning(body: Stmt[], { name }: Variable): Stmt[] {
    return this.#mentions.get(body)!.get(name) ?? [];
  }

  /** The statements that can each declare the variable anew, if no value of it flows into the block. */
  declarers(body: Stmt[], variable: Variable): Stmt[] | undefined {
    const statements = this.mentioning(body, variable);
    const found: Stmt[] = [];
    for (const [position, statement] of statements.entries()) {
      if (position === 0 && statement.kind === 'expression' && assigns(statement.value, variable)) return [statement];
      const own = this.#within(statement, variable);
      if (!own) return undefined;
      found.push(...own);
    }
    return found;
  }

  #within(statement: Stmt, variable: Variable): Stmt[] | undefined {
    const { name } = variable;
    if (statement.kind === 'foreach' && [statement.key, statement.value].some((target) => isVariable(target, name))) {
      const twice = isVariable(statement.key, name) && isVariable(statement.value, name);
      return twice ||
        namesIn([statement.subject]).has(name) ||
        variable.boxed !== (statement.byRef && isVariable(statement.value, name))
        ? undefined
        : [statement];
    }
    if (variable.boxed) return undefined;
    if (statement.kind === 'for' && statement.init.length === 1 && assigns(statement.init[0], variable))
      return [statement];
    const caught =
      statement.kind === 'try'
        ? statement.catches.filter((one) => isVariable(one.variable, name)).map(({ body }) => body)
        : [];
    if (!caught.length && this.#headerNames.get(statement)!.has(name)) return undefined;
    const inner = blocks(statement)
      .filter((block) => !caught.includes(block))
      .map((block) => this.declarers(block, variable));
    return inner.includes(undefined)
      ? undefined
      : [...(caught.length ? [statement] : []), ...(inner as Stmt[][]).flat()];
  }

  /** The first statement that mentions the variable, in the narrowest block that holds every mention. */
  firstMention(body: Stmt[], variable: Variable): Stmt | undefined {
    const [first, ...rest] = this.mentioning(body, variable);
    if (
      !first ||
      rest.length ||
      variable.readUnset ||
      variable.boxed ||
      this.#headerNames.get(first)!.has(variable.name)
    )
      return first;
    const holding = blocks(first).filter((block) => this.mentioning(block, variable).length);
    return holding.length === 1 ? this.firstMention(holding[0], variable) : first;
  }
}

export function placeVariables(program: Program, unit: Unit): Placement {
  const placement: Placement = { declaredBy: new Map(), declaredBefore: new Map() };
  if (unit.dynamicScope) return placement;
  const placer = new Placer();
  placer.index(unit.body);
  const add = (table: Map<Stmt, Variable[]>, statement: Stmt, variable: Variable): unknown =>
    table.set(statement, [...(table.get(statement) ?? []), variable]);
  for (const variable of unit.variables.values()) {
    if (variable.origin !== 'local' && !(variable.origin === 'scope' && !variable.readUnset && !variable.boxed))
      continue;
    if (frameworkVariable(program, unit, variable)) continue;
    const atTop = unit.hasGoto || variable.holdsReference;
    const declarers = atTop ? undefined : placer.declarers(unit.body, variable);
    if (declarers) for (const statement of declarers) add(placement.declaredBy, statement, variable);
    else if (!atTop) add(placement.declaredBefore, placer.firstMention(unit.body, variable)!, variable);
  }
  return placement;
}
