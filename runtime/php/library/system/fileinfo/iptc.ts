// The captions and credits that Photoshop keeps in a JPEG's APP13 segment.
import { PhpArray, fromBytes, str, toBytes, toInt, write, type Value } from '../../../core.js';
import { readAll } from '../streams/open.js';

const [RECORD, APP0, APP1, APP13, SCAN] = [0x1c, 0xe0, 0xe1, 0xed, 0xda];
const RESOURCE_HEAD = Buffer.from('\xff\xed\0\0Photoshop 3.0\x008BIM\x04\x04\0\0\0\0\0\0', 'latin1');

export function iptcparse(iptc_block: Value): PhpArray | false {
  const [bytes, found] = [toBytes(str(iptc_block)), new PhpArray()];
  let at = bytes.findIndex((byte, place) => byte === RECORD && [1, 2].includes(bytes[place + 1]));
  while (bytes[at] === RECORD && at + 5 <= bytes.length) {
    const isLong = bytes[at + 3] > 127;
    const start = at + (isLong ? 9 : 5);
    const end = start > bytes.length ? Infinity : start + bytes.readUIntBE(at + (isLong ? 5 : 3), isLong ? 4 : 2);
    if (end > bytes.length) break;
    found.at(`${bytes[at + 1]}#${String(bytes[at + 2]).padStart(3, '0')}`).push(fromBytes(bytes.subarray(start, end)));
    at = end;
  }
  return found.size > 0 && found;
}

function segmentOf(data: Buffer): Buffer {
  const size = data.length + (data.length % 2);
  const segment = Buffer.concat([RESOURCE_HEAD, data], RESOURCE_HEAD.length + size);
  segment.writeUInt16BE((segment.length - 2) & 0xffff, 2);
  segment.writeUInt16BE(size & 0xffff, RESOURCE_HEAD.length - 2);
  return segment;
}

/** The new segment follows the first APP0 or APP1, and an old one is dropped. @prints */
export function iptcembed(iptc_data: Value, filename: Value, spool: Value = 0): string | boolean {
  const jpeg = readAll('iptcembed', filename);
  if (!jpeg || jpeg[0] !== 0xff || jpeg[1] !== 0xd8) return false;
  const parts = [jpeg.subarray(0, 2)];
  let [at, isPlaced] = [2, false];
  while (at + 4 <= jpeg.length && jpeg[at] === 0xff && jpeg[at + 1] !== SCAN) {
    const marker = jpeg[at + 1];
    const segment = jpeg.subarray(at, (at += 2 + jpeg.readUInt16BE(at + 2)));
    if (marker !== APP13) parts.push(segment);
    if (isPlaced || (marker !== APP0 && marker !== APP1)) continue;
    parts.push(segmentOf(toBytes(str(iptc_data))));
    isPlaced = true;
  }
  const changed = fromBytes(Buffer.concat([...parts, jpeg.subarray(at)]));
  if (toInt(spool) > 0) write(changed);
  return toInt(spool) < 2 ? changed : true;
}
