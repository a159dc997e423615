// ISO-2022-JP: the characters of EUC-JP with their high bits off, between escapes that say which set is in use.
import { fromBinary, toBinary } from '../../../core.js';
import type { Charset } from './charset.js';

const [TO_KANJI, TO_ASCII] = ['\x1b$B', '\x1b(B'];
const KANJI_RUN = /\x1b\$[@B]([^\x1b]*)|\x1b\([BJ]|[\x80-\xff]/g;

function flipped(binary: string): string {
  return binary.replace(/[^\0- ]/g, (byte) => String.fromCharCode(byte.charCodeAt(0) ^ 0x80));
}

/** Text that was encoded piece by piece, without the escapes that undo each other. */
export function withoutIdleEscapes(binary: string): string {
  return binary.replaceAll(TO_ASCII + TO_KANJI, '');
}

export function jis(name: string, euc: Charset): Charset {
  return {
    name,
    decode: (string) =>
      toBinary(string).replace(KANJI_RUN, (whole: string, run?: string) => {
        if (run !== undefined) return euc.decode(fromBinary(flipped(run)));
        return whole.length === 1 ? '\udcff' : '';
      }),
    encode: (text) => text.replace(/[^\0-\x7f]+/g, (run) => TO_KANJI + flipped(toBinary(euc.encode(run))) + TO_ASCII),
    has: (character) =>
      character < '\x80' || (euc.has(character) && /^[\xa1-\xfe]{2}$/.test(toBinary(euc.encode(character)))),
  };
}
