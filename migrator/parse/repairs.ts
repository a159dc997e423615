// Repairs to php-parser's grammar, where it refuses or misreads valid PHP.
import type { Raw } from './reader.js';

/** php-parser takes only a variable after `clone`, and so refuses `clone($this)`. */
function acceptAnyCloneOperand(parser: Raw): void {
  const readItem = parser.read_expr_item;
  parser.read_expr_item = (): Raw => {
    if (parser.token !== parser.tok.T_CLONE) return readItem.call(parser);
    const node = parser.node('clone');
    return node(parser.next().token === '(' ? parser.read_expr() : parser.read_expr_item(), null);
  };
}

/** php-parser wants `=` after the inner list of `as list($a, list($b))`. */
function acceptNestedListsInForeach(parser: Raw): void {
  const readVariable = parser.read_foreach_variable;
  parser.read_foreach_variable = (): Raw => {
    parser.innerList = true;
    const variable = readVariable.call(parser);
    parser.innerList = false;
    return variable;
  };
}

/** php-parser looks one token ahead and goes back. Past a `?>` it stays in markup, and so loses what follows `<?php NAME ?>`. */
function rewindWholly(lexer: Raw): void {
  const { getState, setState, next } = lexer;
  lexer.getState = (): Raw => Object.assign(getState.call(lexer), { conditions: [...lexer.conditionStack] });
  lexer.setState = (state: Raw): Raw => {
    lexer.conditionStack = state.conditions.slice(0, -1);
    return setState.call(lexer.begin(state.conditions.at(-1)), state);
  };
  lexer.next = (): Raw => {
    lexer.done &&= !lexer.tokens.length;
    return next.call(lexer);
  };
}

/** `f(...$list, name: 1)`, and `$object instanceof (expression)` */
function acceptPhp8Operands(parser: Raw): void {
  const readClassName = parser.read_class_name_reference;
  parser.read_non_empty_argument_list = (): Raw => parser.read_function_list(() => parser.read_argument(), ',');
  parser.read_class_name_reference = (): Raw => {
    if (parser.token !== '(') return readClassName.call(parser);
    const value = parser.next().read_expr();
    if (parser.expect(')')) parser.next();
    return value;
  };
}

/** From PHP 7.3 anything but a letter may follow a heredoc's closing word. php-parser takes only the usual marks. */
function closeHeredocsAnywhere(lexer: Raw): void {
  const { isDOC_MATCH } = lexer;
  const closing = /[ \t]*(\w+)([?:}+*|&<>%^-])/y;
  lexer.isDOC_MATCH = (offset: number, consumes: boolean): boolean => {
    const source: string = lexer['_input'];
    closing.lastIndex = offset - 1;
    if (!'\r\n'.includes(source[offset - 2]) || closing.exec(source)?.[1] !== lexer.heredoc_label.label)
      return isDOC_MATCH.call(lexer, offset, consumes);
    lexer['_input'] = `${source.slice(0, closing.lastIndex - 1)};`;
    const closes = isDOC_MATCH.call(lexer, offset, consumes);
    lexer['_input'] = source;
    return closes;
  };
}

export function repair({ parser, lexer }: Raw, php: number): void {
  if (php >= 70300) closeHeredocsAnywhere(lexer);
  acceptAnyCloneOperand(parser);
  acceptNestedListsInForeach(parser);
  acceptPhp8Operands(parser);
  rewindWholly(lexer);
}
