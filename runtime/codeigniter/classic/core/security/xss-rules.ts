// What `xss_clean` looks for in each release. Apps have stored its output for years, so the old rule sets
// are kept with their gaps. Patterns are PCRE's, without delimiters where they are fragments.
import { PhpArray } from '../../../../php/core.js';
import { flags } from '../../../versions.js';

type RuleSet = ReturnType<typeof flags>['xssRules'];

export interface XssRules {
  /** How tags and attributes are judged: by name anywhere, or by parsing each tag. */
  method: 'earliest' | 'patterns' | 'parser';
  /** Whether spaced-out `%xx` is decoded, and any text after `<` may be a tag. */
  thorough: boolean;
  /** Text that is always replaced. */
  forbiddenText: PhpArray;
  /** Patterns that always become `[removed]`. */
  forbiddenPatterns: PhpArray;
  /** Words whose letters are pulled back together when spaced out. */
  words: string[];
  tags: string[];
  /** Functions whose brackets are escaped. */
  calls: string[];
  /** The opening of a link and of an image. */
  link: string;
  image: string;
  /** What makes an `href` or a `src` dangerous. */
  badLink: string;
  badSource: string;
}

const ORDER: readonly RuleSet[] = ['1.4', '1.5', '1.6', '1.7', '2.0', '2.1', '2.2', '3.0', '3.1.2', '3.1.8'];

function build(set: RuleSet): XssRules {
  const from = (first: RuleSet): boolean => ORDER.indexOf(set) >= ORDER.indexOf(first);
  /** A list in which `word@2.1` joins with that rule set and `word@1.4-2.2` has left by the second. */
  const list = (entries: string): string[] =>
    entries.split(/\s+/).flatMap((entry) => {
      const [, word, first, gone] = /^(.*?)(?:@([\d.]+)(?:-([\d.]+))?)?$/.exec(entry)!;
      return (!first || from(first as RuleSet)) && !(gone && from(gone as RuleSet)) ? [word] : [];
    });
  const removed =
    list(`document.cookie (document).cookie@3.1.8 document.write (document).write@3.1.8 .parentNode .innerHTML
    window.location@1.4-2.2 -moz-binding`);
  const escaped = list('<!-- --> <![CDATA[@1.6 <comment>@2.1');
  const opening = from('3.1.8') ? String.raw`(?:\(|&\#40;|\x60|&\#96;)` : String.raw`(?:\(|&\#40;)`;
  const common = list(String.raw`javascript: livescript:@2.0 mocha:@2.0 charset=@1.6 window\. document\.@1.4-3.1.8
    \(?document\)?\.@3.1.8 \.cookie <script <xss`);
  const dangerous = (calls: string, last: string): string =>
    [`(?:${list(calls).join('|')})${opening}`, ...common, ...list(last)].join('|');
  return {
    method: from('2.2') ? 'parser' : from('1.6') ? 'patterns' : 'earliest',
    thorough: from('3.1.2'),
    forbiddenText: PhpArray.fromEntries([
      ...removed.map((text) => [text, '[removed]']),
      ...escaped.map((text) => [text, text.replace('<', '&lt;').replace('>', '&gt;')]),
      ...(set === '1.5' ? [['<!CDATA[', '&lt;![CDATA[']] : []),
      ...(from('3.1.2') ? [['<%', '&lt;&#37;']] : []),
    ] as [string, string][]),
    forbiddenPatterns: PhpArray.list(
      list(String.raw`javascript\s*: (document|(document\.)?window)\.(location|on\w*)@2.2-3.1.8
      (\(?document\)?|\(?window\)?(\.document)?)\.(location|on\w*)@3.1.8 expression\s*\(@1.4-1.7 expression\s*(\(|&\#40;)@1.7
      vbscript\s*:@1.7 wscript\s*:@2.2 jscript\s*:@2.2 vbs\s*:@2.2 Redirect\s+302@1.4-2.2 Redirect\s+30\d:@2.2-3.0
      Redirect\s+30\d@3.0 (["'])?data\s*:[^\1]*?base64[^\1]*?,[^\1]*?\1?@2.1`),
    ),
    words:
      list(`javascript expression@1.5 vbscript jscript@2.2 wscript@2.2 vbs@2.2 script base64@2.1 applet alert document
      write cookie window confirm@2.2 prompt@2.2 eval@2.2`),
    tags: list(`alert area@3.1.2 prompt@2.2 confirm@2.2 applet audio@1.6 basefont base behavior bgsound blink body embed
      expression form frameset frame head html ilayer iframe input button@2.2 select@2.2 isindex@1.7 layer link meta
      keygen@2.2 object plaintext style script textarea title math@2.2 video@1.6 svg@2.2 xml xss`),
    calls: list(`alert prompt@2.2 confirm@2.2 cmd passthru eval exec expression@1.5 system fopen fsockopen file
      file_get_contents readfile unlink`),
    link: from('2.2')
      ? `<a${from('3.1.2') ? '(?:rea)?' : ''}[^a-z0-9>]+`
      : from('1.7')
        ? String.raw`<a\s+`
        : String.raw`<a\s*`,
    image: from('2.2') ? '<img[^a-z0-9]+' : from('1.7') ? String.raw`<img\s+` : String.raw`<img\s*`,
    badLink: dangerous(
      'alert prompt@2.2 confirm@2.2',
      String.raw`base64\s*,@1.6-2.1 data\s*:@2.1-3.1.2 d\s*a\s*t\s*a\s*:@3.1.2`,
    ),
    badSource: dangerous('alert prompt@2.2 confirm@2.2 eval@2.2', String.raw`base64\s*,@1.6`),
  };
}

const built = new Map<RuleSet, XssRules>();

export function xssRules(): XssRules {
  const set = flags().xssRules;
  if (!built.has(set)) built.set(set, build(set));
  return built.get(set)!;
}
