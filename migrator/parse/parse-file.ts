import { createRequire } from 'node:module';
import { toBinary } from '../../runtime/php/values/bytes.js';
import type { ParsedFile, Stmt } from './ast.js';
import { Comments } from './comments.js';
import { Names } from './names.js';
import { PhpSyntaxError, type Raw, type Reader } from './reader.js';
import { repair } from './repairs.js';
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

function rawTree(source: string, php: number): Raw {
  let furthest: PhpSyntaxError | undefined;
  for (const version of GRAMMARS) {
    const engine = new Engine({
      parser: { version, extractDoc: true },
      lexer: { short_tags: true },
      ast: { withPositions: true },
    });
    repair(engine, php);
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
  const halt = tree.children.find(({ kind }: Raw) => kind === 'halt');
  if (halt) reader.haltOffset = source.length - halt.after.length;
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
