// PHP's tokens, by name. A token with no name is one character of punctuation.
import { phpAtLeast } from '../../../core.js';

export type Token = [name: string, text: string];

const LABEL = '[a-zA-Z_\\x80-\\uffff][\\w\\x80-\\uffff]*';
const sticky = (source: string, flags: string = ''): RegExp =>
  new RegExp(source.replaceAll('LABEL', LABEL), `y${flags}`);
const table = (text: string): Map<string, string> =>
  new Map(
    text.split(/\s+/).map((entry) => [entry.split(/:(?=\w)/)[0], (entry.split(/:(?=\w)/)[1] ?? entry).toUpperCase()]),
  );

const KEYWORDS =
  table(`abstract and:logical_and array as break callable case catch class clone const continue declare default
  die:exit do echo else elseif empty enddeclare endfor endforeach endif endswitch endwhile eval exit extends final finally fn for
  foreach function global goto if implements include include_once instanceof insteadof interface isset list match namespace new
  or:logical_or print private protected public readonly require require_once return static switch throw trait try unset use var
  while xor:logical_xor yield __halt_compiler:halt_compiler __class__:class_c __dir__:dir __file__:file __function__:func_c
  __line__:line __method__:method_c __namespace__:ns_c __trait__:trait_c`);
const OPERATORS =
  table(`===:is_identical !==:is_not_identical <=>:spaceship <<=:sl_equal >>=:sr_equal **=:pow_equal ...:ellipsis
  ??=:coalesce_equal ?->:nullsafe_object_operator ==:is_equal !=:is_not_equal <>:is_not_equal <=:is_smaller_or_equal
  >=:is_greater_or_equal ++:inc --:dec +=:plus_equal -=:minus_equal *=:mul_equal /=:div_equal .=:concat_equal %=:mod_equal
  &=:and_equal |=:or_equal ^=:xor_equal &&:boolean_and ||:boolean_or ??:coalesce <<:sl >>:sr **:pow ->:object_operator
  =>:double_arrow :::double_colon #[:attribute \\:ns_separator`);
const CASTS = table(
  'int integer:int float:double double real:double string binary:string array object bool boolean:bool unset',
);

const OPEN_TAG = /<\?(?:=|php(?:\r\n|[ \t\r\n]|$)|)/gi;
const NAME = sticky('LABEL');
const QUALIFIED = sticky('(?:LABEL)?(?:\\\\LABEL)+');
const VARIABLE = sticky('\\$LABEL');
const HEREDOC = sticky('[bB]?<<<[ \\t]*(["\']?)(LABEL)\\1(?:\\r\\n?|\\n)');
const PLAIN_STRING = sticky(`[bB]?(?:'(?:[^'\\\\]|\\\\[^])*'|"(?:[^"\\\\$\\{]|\\\\[^]|\\$(?!LABEL|\\{)|\\{(?!\\$))*")`);
const FLOAT = sticky('(?:D?\\.D|D\\.)(?:e[+-]?D)?|De[+-]?D'.replaceAll('D', '(?:\\d+(?:_\\d+)*)'), 'i');
const [PROPERTY, BRACED_NAME, INTERPOLATION] = ['\\??->(?=LABEL)', 'LABEL(?=[[}])', '\\$LABEL|\\$\\{|\\{\\$'].map(
  (source) => sticky(source),
);

export class Lexer {
  readonly tokens: Token[] = [];
  private at: number = 0;
  private afterArrow: boolean = false;

  constructor(private readonly source: string) {
    this.html();
    this.code(false);
  }

  private peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.source);
  }

  private emit(name: string, text: string): true {
    if (text) this.tokens.push([name, text]);
    this.at += text.length;
    return true;
  }

  private accept(pattern: RegExp, name: string | ((match: RegExpExecArray) => string | undefined)): boolean {
    const match = this.peek(pattern);
    const chosen = match && (typeof name === 'string' ? name : name(match));
    return typeof chosen === 'string' && this.emit(chosen, match![0]);
  }

  private html(): true {
    const tag = this.peek(OPEN_TAG);
    this.emit('INLINE_HTML', this.source.slice(this.at, tag?.index));
    return this.emit(tag?.[0] === '<?=' ? 'OPEN_TAG_WITH_ECHO' : 'OPEN_TAG', tag?.[0] ?? '');
  }

  /** `nested` code, as in `"{$a}"`, ends at its closing brace. */
  private code(nested: boolean): void {
    for (let depth = 1; this.at < this.source.length && (depth || !nested);) {
      if (this.accept(/[ \t\r\n]+/y, 'WHITESPACE')) continue;
      const character = this.source[this.at];
      depth += character === '{' ? 1 : character === '}' ? -1 : 0;
      this.token();
      this.afterArrow = this.tokens.at(-1)![0].endsWith('OBJECT_OPERATOR');
    }
  }

  private token(): boolean {
    const modern = phpAtLeast(8);
    return (
      (this.accept(/\?>(?:\r\n?|\n)?/y, 'CLOSE_TAG') && this.html()) ||
      this.accept(
        modern ? /(?:\/\/|#(?!\[))(?:(?!\?>)[^\r\n])*/y : /(?:\/\/|#)(?:(?!\?>)[^\r\n])*(?:\r\n?|\n)?/y,
        'COMMENT',
      ) ||
      this.accept(/\/\*[^]*?(?:\*\/|$)/y, ([text]) => (/^\/\*\*\s/.test(text) ? 'DOC_COMMENT' : 'COMMENT')) ||
      this.accept(VARIABLE, 'VARIABLE') ||
      this.accept(PLAIN_STRING, 'CONSTANT_ENCAPSED_STRING') ||
      this.template() ||
      (this.afterArrow && this.accept(NAME, 'STRING')) ||
      (modern &&
        this.accept(
          QUALIFIED,
          ([text]) =>
            `NAME_${text[0] === '\\' ? 'FULLY_QUALIFIED' : /^namespace\\/i.test(text) ? 'RELATIVE' : 'QUALIFIED'}`,
        )) ||
      this.accept(/yield\s+from\b/iy, 'YIELD_FROM') ||
      (phpAtLeast(8, 1) && this.accept(/enum(?=\s+(?!extends|implements)[a-z_])/iy, 'ENUM')) ||
      this.accept(NAME, ([text]) =>
        /^(?:match|readonly)$/i.test(text) && !modern ? 'STRING' : (KEYWORDS.get(text.toLowerCase()) ?? 'STRING'),
      ) ||
      this.accept(FLOAT, 'DNUMBER') ||
      this.accept(/0x[\da-f_]+|0b[01_]+|0o[0-7_]+|\d+(?:_\d+)*/iy, ([text]) =>
        BigInt(text.replaceAll('_', '')) < 2n ** 63n ? 'LNUMBER' : 'DNUMBER',
      ) ||
      this.accept(/\([ \t]*([a-z]+)[ \t]*\)/iy, ([, type]) => CASTS.get(type.toLowerCase())?.concat('_CAST')) ||
      [/[^]{3}/y, /[^]{2}/y, /[^]/y].some((pattern) => this.accept(pattern, ([text]) => OPERATORS.get(text))) ||
      (phpAtLeast(8, 1) &&
        this.accept(
          /&/y,
          () => `AMPERSAND_${this.peek(/&\s*(?:\$|\.\.\.)/y) ? '' : 'NOT_'}FOLLOWED_BY_VAR_OR_VARARG`,
        )) ||
      this.emit('', this.source[this.at])
    );
  }

  /** A heredoc, a command, or a string with variables in it. */
  private template(): boolean {
    const heredoc = this.peek(HEREDOC);
    const quote = this.peek(/["`]/y)?.[0];
    if (!heredoc && !quote) return false;
    this.emit(heredoc ? 'START_HEREDOC' : '', heredoc?.[0] ?? quote!);
    const closing = sticky(heredoc ? `(?<=[\\r\\n])[ \\t]*${heredoc[2]}(?![\\w\\x80-\\uffff])` : quote!);
    const raw = heredoc?.[1] === "'";
    while (this.at < this.source.length && !this.accept(closing, heredoc ? 'END_HEREDOC' : '')) {
      const start = this.at;
      while (this.at < this.source.length && !this.peek(closing) && (raw || !this.peek(INTERPOLATION))) {
        this.at += !raw && this.peek(/\\[^\r\n]/y) ? 2 : 1;
      }
      if (this.at > start) this.tokens.push(['ENCAPSED_AND_WHITESPACE', this.source.slice(start, this.at)]);
      else this.interpolation();
    }
    return true;
  }

  private interpolation(): void {
    if (this.accept(/\$\{/y, 'DOLLAR_OPEN_CURLY_BRACES')) this.accept(BRACED_NAME, 'STRING_VARNAME');
    else if (!this.accept(/\{/y, 'CURLY_OPEN')) return this.simpleVariable();
    this.code(true);
  }

  private simpleVariable(): void {
    this.accept(VARIABLE, 'VARIABLE');
    if (this.accept(PROPERTY, ([text]) => OPERATORS.get(text))) this.accept(NAME, 'STRING');
    else if (this.accept(/\[/y, '')) {
      for (const [pattern, name] of [
        [/-/y, ''],
        [/\d\w*/y, 'NUM_STRING'],
        [VARIABLE, 'VARIABLE'],
        [NAME, 'STRING'],
        [/\]/y, ''],
      ] as const)
        this.accept(pattern, name);
    }
  }
}
