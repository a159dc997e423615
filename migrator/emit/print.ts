// Prints statements, one to a line. Indentation and line breaks are left to the formatter.
import type { Notes } from '../parse/ast.js';
import { bindingsOf, type Binding, type Declaration, type Js, type Member, type Statement } from './js.js';
import {
  printArgument,
  printBody,
  printExpression,
  printFunction,
  printKey,
  printSignature,
} from './print-expression.js';

export function withNotes(text: string, notes: Notes | undefined): string {
  if (!notes) return text;
  const line = notes.after ? `${text} ${notes.after}` : text;
  return [...(notes.blankBefore ? [''] : []), ...notes.before, ...(line ? [line] : [])].join('\n');
}

export function printStatements(body: Statement[]): string {
  return body
    .filter((one) => one.is !== 'nothing' || one.notes)
    .map((one) => withNotes(printStatement(one), one.notes))
    .join('\n');
}

export function printBlock(body: Statement[]): string {
  return `{\n${printStatements(body)}\n}`;
}

function keyword(target: Js): string {
  return bindingsOf(target).some(({ reassigned }) => reassigned) ? 'let' : 'const';
}

function printDeclaration({ target, type, value, exported, annotated }: Declaration): string {
  const word = value ? keyword(target) : 'let';
  return `${exported ? 'export ' : ''}${word} ${printExpression(target)}${type && (word === 'let' || annotated) ? `: ${type()}` : ''}${value ? ` = ${printArgument(value)}` : ''}`;
}

function labelled(label: Binding | undefined, text: string): string {
  return label?.name ? `${label.name}: ${text}` : text;
}

function printIf({ test, body, otherwise }: Statement & { is: 'if' }): string {
  const [only] = body.length === 1 && !otherwise && !body[0].notes ? body : [];
  const short = only && (only.is === 'jump' || only.is === 'expression') ? printStatement(only) : '';
  const head = `if (${printExpression(test)})`;
  if (short && head.length + short.length < 90 && !short.includes('\n')) return `${head} ${short}`;
  const chained = otherwise?.length === 1 && otherwise[0].is === 'if' && !otherwise[0].notes ? otherwise[0] : undefined;
  const rest = chained
    ? chained.otherwise
      ? printIf(chained)
      : `if (${printExpression(chained.test)}) ${printBlock(chained.body)}`
    : otherwise && printBlock(otherwise);
  return `${head} ${printBlock(body)}${rest ? ` else ${rest}` : ''}`;
}

function printMember({ modifiers, key, type, value, fn }: Member): string {
  const head = [...modifiers, ...(fn?.async ? ['async'] : []), key && printKey(key)].join(' ');
  if (!fn) return key ? `${head}${type ? `: ${type}` : ''}${value ? ` = ${printArgument(value)}` : ''};` : '';
  return key ? `${head}${printSignature(fn)}${fn.body ? ` ${printBody(fn)}` : ';'}` : head + printBody(fn);
}

function printCase({ test, body, notes }: (Statement & { is: 'switch' })['cases'][number]): string {
  const statements = body.some(({ is }) => is === 'declare')
    ? ` ${printBlock(body)}`
    : body.length
      ? `\n${printStatements(body)}`
      : '';
  return withNotes(`${test ? `case ${printExpression(test)}` : 'default'}:${statements}`, notes);
}

function printStatement(node: Statement): string {
  switch (node.is) {
    case 'declare':
      return `${printDeclaration(node)};`;
    case 'expression': {
      const text = printExpression(node.value);
      return /^(?:\{|(?:async )?function\b|['"])/.test(text) ? `(${text});` : `${text};`;
    }
    case 'if':
      return printIf(node);
    case 'while':
      return labelled(node.label, `while (${printExpression(node.test)}) ${printBlock(node.body)}`);
    case 'do':
      return labelled(node.label, `do ${printBlock(node.body)} while (${printExpression(node.test)});`);
    case 'for': {
      const [init, test, step] = [node.init, node.test, node.step].map((part) =>
        part?.is === 'declare' ? printDeclaration(part) : part ? printExpression(part) : '',
      );
      return labelled(node.label, `for (${init}; ${test}; ${step}) ${printBlock(node.body)}`);
    }
    case 'forOf':
      return labelled(
        node.label,
        `for ${node.awaits ? 'await ' : ''}(${keyword(node.target)} ${printExpression(node.target)} of ${printArgument(node.source)}) ${printBlock(node.body)}`,
      );
    case 'switch':
      return labelled(
        node.label,
        `switch (${printExpression(node.subject)}) {\n${node.cases.map(printCase).join('\n')}\n}`,
      );
    case 'try': {
      const handler = node.handler ? ` catch (${printExpression(node.error!)}) ${printBlock(node.handler)}` : '';
      return `try ${printBlock(node.body)}${handler}${node.finally ? ` finally ${printBlock(node.finally)}` : ''}`;
    }
    case 'jump':
      return `${node.keyword}${node.value ? ` ${printExpression(node.value)}` : ''};`;
    case 'function':
      return `export ${node.name ? '' : 'default '}${printFunction(node.fn, node.name)}`;
    case 'class': {
      const head = `export ${node.abstract ? 'abstract ' : ''}class ${node.name}${node.parent ? ` extends ${printExpression(node.parent)}` : ''}`;
      return `${head} {\n${node.members.map((one) => withNotes(printMember(one), one.notes)).join('\n')}\n}`;
    }
    default:
      return '';
  }
}
