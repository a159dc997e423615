const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in Infinity instanceof interface let NaN new null Object package
  private Promise protected public return static super switch this throw true try typeof undefined var void while with yield`.split(
    /\s+/,
  ),
);

export const IDENTIFIER: RegExp = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

/** A PHP name as a JavaScript identifier. */
export function safeName(name: string): string {
  if (RESERVED.has(name)) return `${name}_`;
  if (IDENTIFIER.test(name)) return name;
  return name.replace(/^\d|\P{ID_Continue}/gu, (character) => `_${character.codePointAt(0)!.toString(16)}`) || '_';
}
