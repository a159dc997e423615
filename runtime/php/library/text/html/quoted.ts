/** The characters that `ENT_QUOTES` escapes. */
export const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#039;',
};

const BY_CODE = Array.from({ length: 63 }, (_, code) => ENTITIES[String.fromCharCode(code)] ?? '');

/** `htmlspecialchars` with `ENT_QUOTES` in UTF-8, as views call it all the time. Nothing if the text may not be valid. */
export function quotedHtml(subject: string): string | undefined {
  let escaped = '';
  let copied = 0;
  for (let at = 0; at < subject.length; at++) {
    const code = subject.charCodeAt(at);
    if (code > 62 && (code < 0xd800 || code > 0xdfff)) continue;
    if (code > 62) return undefined;
    if (BY_CODE[code] === '') continue;
    escaped = escaped + subject.slice(copied, at) + BY_CODE[code];
    copied = at + 1;
  }
  return copied ? escaped + subject.slice(copied) : subject;
}
