/** PHPDoc as TSDoc, line for line: `@param int $id The key` → `@param id - The key (int)` */
export function asTsDoc(comment: string): string {
  if (!comment.startsWith('/**')) return comment;
  const described = (text: string, type: string | undefined): string =>
    text && type ? `${text} (${type})` : text || type || '';
  return comment
    .replace(
      /@param[ \t]+(?:([^\s$&.]\S*)[ \t]+)?[&.]*\$(\w+)[ \t:-]*(.*?)(?=[ \t]*(?:\*\/)?$)/gm,
      (_tag: string, type: string | undefined, name: string, text: string) =>
        `@param ${name}${text || type ? ` - ${described(text, type)}` : ''}`,
    )
    .replace(/@return\b/g, '@returns');
}
