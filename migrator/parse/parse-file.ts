import { createRequire } from 'node:module';
import { toBinary } from '../../runtime/php/values/bytes.js';
import type { ParsedFile, Stmt } from './ast.js';
import { Comments } from './comments.js';
import { Names } from './names.js';
import { PhpSyntaxError, type Raw, type Reader } from './reader.js';
import { statements } from './statements.js';

const { Engine } = createRequire(import.meta.url)('php-parser');

/** Newest first: later grammars read nearly all older code, and `=& new` needs the oldest. */
const GRAMMARS = ['8.4', '7.4', '5.6'];
/** Words that later versions reserved, and that older code uses as class and function names. */
const LATER_KEYWORDS: readonly (readonly [word: string, since: number])[] = [
  ['match', 80000],
  ['enum', 80100],
  ['readonly', 80100],
  ['fn', 70400],
  ['finally', 50500],
  ['yield', 50500],
  ['trait', 50400],
  ['callable', 50400],
];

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

function rawTree(source: string, php: number): Raw {
  let furthest: PhpSyntaxError | undefined;
  for (const version of GRAMMARS) {
    const engine = new Engine({
      parser: { version, extractDoc: true },
      lexer: { short_tags: true },
      ast: { withPositions: true },
    });
    acceptAnyCloneOperand(engine.parser);
    acceptNestedListsInForeach(engine.parser);
    rewindWholly(engine.lexer);
    if (furthest) {
      const reserved = Object.entries(engine.lexer.keywords);
      engine.lexer.keywords = Object.fromEntries(
        reserved.filter(([word]) => !LATER_KEYWORDS.some(([later, since]) => later === word && php < since)),
      );
    }
    try {
      return engine.parseCode(source, '');
    } catch (error) {
      if (error instanceof RangeError) throw error;
      const { message, lineNumber = 0 } = error as Error & { lineNumber?: number };
      if (!furthest || lineNumber > furthest.line)
        furthest = new PhpSyntaxError(
          Buffer.from(message.replace(/^Parse Error : | on line \d+$/g, ''), 'latin1').toString(),
          lineNumber,
        );
    }
  }
  throw furthest;
}

function parse(source: string, php: number, fixedLine?: number): ParsedFile {
  const tree = rawTree(source, php);
  const comments = new Comments(source, tree.comments ?? []);
  const reader: Reader = { php, source, names: new Names(), comments, strictTypes: false, fixedLine };
  return { body: statements(reader, tree.children, source.length), strictTypes: reader.strictTypes };
}

/** Throws `PhpSyntaxError`. `php` is a `PHP_VERSION_ID`. */
export function parseFile(bytes: Buffer, php: number): ParsedFile {
  return parse(bytes.toString('latin1').replace(/^#!.*\r?\n/, ''), php);
}

/** Code that stands in a string on `line`, or `undefined` if it is not PHP. */
export function parseEmbedded(code: string, php: number, line: number): Stmt[] | undefined {
  try {
    return parse(`<?php ${toBinary(code)}`, php, line).body;
  } catch (error) {
    if (error instanceof PhpSyntaxError) return undefined;
    throw error;
  }
}
