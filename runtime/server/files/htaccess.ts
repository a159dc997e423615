// Reads Apache's `.htaccess` syntax.

export interface Directive {
  /** In lower case. */
  name: string;
  args: string[];
  line: number;
  /** The `<Files>` or `<FilesMatch>` that it stands in. */
  files?: RegExp;
  /** Whether it stands in some other section, such as `<Limit>` or `<If>`, whose condition is not known. */
  conditional: boolean;
}

/** An Apache regular expression, or `undefined` if JavaScript reads it differently or not at all. */
export function patternOf(source: string, anyCase: boolean = false): RegExp | undefined {
  try {
    return new RegExp(
      source.replaceAll('(?i)', '').replaceAll('(?i:', '(?:'),
      anyCase || source.includes('(?i') ? 'i' : '',
    );
  } catch {
    return undefined;
  }
}

function filesPattern(section: string, [first = '', second = '']: string[]): RegExp | undefined {
  if (section === 'filesmatch' || first === '~') return patternOf(first === '~' ? second : first);
  const source = first.replace(/[.+^$(){}|\\]/g, '\\$&').replaceAll('*', '.*');
  return patternOf(`^${source.replaceAll('?', '.')}$`);
}

function wordsOf(text: string): string[] {
  return [...text.matchAll(/"((?:\\.|[^"\\])*)"|'([^']*)'|((?:\\ |\S)+)/g)].map(
    (word) => word[1] ?? word[2] ?? word[3],
  );
}

/** The directives that apply on a server that has every module. */
export function parseHtaccess(text: string): Directive[] {
  const directives: Directive[] = [];
  const sections: { absent?: boolean; files?: RegExp; conditional?: boolean }[] = [];
  let carried = '';
  for (const [index, physical] of text.split(/\r\n?|\n/).entries()) {
    const line = (carried + physical).trim();
    carried = line.endsWith('\\') ? line.slice(0, -1) : '';
    if (carried || !line || line.startsWith('#')) continue;
    const [word = '', ...args] = wordsOf(line.replace(/^<(.*)>$/, '$1'));
    const name = word.toLowerCase();
    if (line.startsWith('</')) sections.pop();
    else if (!line.startsWith('<')) {
      if (sections.some(({ absent }) => absent)) continue;
      const files = sections.findLast((section) => section.files)?.files;
      directives.push({ name, args, line: index + 1, files, conditional: sections.some((one) => one.conditional) });
    } else if (name === 'ifmodule') sections.push({ absent: args[0]?.startsWith('!') });
    else {
      const files = name.startsWith('files') ? filesPattern(name, args) : undefined;
      sections.push({ files, conditional: !files });
    }
  }
  return directives;
}
