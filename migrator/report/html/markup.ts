// Markup is only made by `html`, which escapes whatever is put into it. So an app's text stays text.

export class Markup {
  constructor(readonly text: string) {}
}

type Content = Markup | string | number | false | undefined | readonly Content[];

function textOf(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(textOf).join('');
  if (content === false || content === undefined) return '';
  return String(content)
    .toWellFormed()
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\0-\x08\x0b-\x1f\x7f]/g, (control) =>
      String.fromCharCode(0x2400 + Math.min(control.charCodeAt(0), 0x21)),
    );
}

/** A line break in the template, with its indent, is one space: the formatter may add them, but not inside a value. */
export function html(pieces: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(pieces.map((piece, at) => piece.replace(/\n\s*/g, ' ') + textOf(values[at])).join(''));
}

/** `1,204 routes` */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
