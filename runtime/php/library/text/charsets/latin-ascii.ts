const SPELLINGS = new Map<string, string>(
  `ßss ẞSS æae ÆAE œoe ŒOE øo ØO đd ĐD ðd ÐD þth ÞTH łl ŁL ħh ĦH ıi ŧt ŦT ŋn ŊN ĸq ƒf ŉ'n ŀl ĿL ‘' ’' ‚, ‛' “" ”" „,, ‹< ›> «<< »>>
‐- ‑- ‒- –- —-- ―- −- ×x ÷/ ⁄/ ©(C) ®(R) ™(TM) €EUR £GBP ¥JPY ¢c •o ·. ¡! ¿? ±+/- µu ¦| †+ ˆ^ ˜~ ´' ←<- →-> ≤<= ≥>= ≠!= ₹INR`
    .split(/\s/)
    .map((entry) => [entry[0], entry.slice(1)]),
);

/** A Latin letter or a mark spelled in ASCII, as C's iconv does in a UTF-8 locale, if it can be. */
export function asciiSpelling(character: string): string | undefined {
  if ('¼½¾'.includes(character)) return ` ${character.normalize('NFKD').replace('⁄', '/')} `;
  const plain =
    SPELLINGS.get(character) ??
    character
      .normalize('NFKD')
      .replace(/\p{Mn}/gu, '')
      .replace(/[^ -~]/g, (each) => SPELLINGS.get(each) ?? each);
  return /^[ -~]*$/.test(plain) ? plain : undefined;
}
