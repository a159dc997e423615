// Reads the answer to a text query. mysql2 would decode each cell by its column's character set,
// while PHP hands over the bytes as they came.
import { fromBig, fromBytes, toBytes } from '../../php/core.js';
import { SqlError, emptyReply, type Cell, type Column, type Reply } from '../connection.js';
import { MysqlType } from './types.js';

/** A packet's payload is `buffer` from `offset` to `end`. */
export interface Packet {
  buffer: Buffer;
  offset: number;
  end: number;
}

const MORE_RESULTS = 8;
const NULL_CELL = 0xfb;
const KNOWN_LAYOUTS = 500;

/** Column definitions by their bytes: a repeated query parses none. */
const layouts = new Map<string, readonly Column[]>();

class Reader {
  constructor(
    readonly buffer: Buffer,
    public at: number,
  ) {}

  /** A length-encoded integer. */
  integer(): number {
    const first = this.buffer[this.at++];
    if (first < NULL_CELL) return first;
    const size = first === 0xfc ? 2 : first === 0xfd ? 3 : 8;
    this.at += size;
    if (size === 8) return fromBig(this.buffer.readBigUInt64LE(this.at - 8));
    return this.buffer.readUIntLE(this.at - size, size);
  }

  text(): string {
    const length = this.integer();
    return decode(this.buffer, this.at, (this.at += length));
  }
}

function decode(buffer: Buffer, start: number, end: number): string {
  const text = buffer.toString('utf8', start, end);
  return text.includes('\ufffd') ? fromBytes(buffer.subarray(start, end)) : text;
}

function readColumn(definition: string): Column {
  const buffer = Buffer.from(definition, 'latin1');
  const reader = new Reader(buffer, 0);
  const [, schema, table, originalTable, name, originalName] = Array.from({ length: 6 }, () => reader.text());
  // The fixed part is read from the end, since MariaDB may put more before it.
  const fixed = buffer.subarray(-12);
  const [charset, length, flags] = [fixed.readUInt16LE(0), fixed.readUInt32LE(2), fixed.readUInt16LE(7)];
  return {
    name,
    type: fixed[6],
    table,
    originalTable,
    originalName,
    schema,
    charset,
    length,
    flags,
    decimals: fixed[9],
  };
}

function readColumns(definitions: string[]): readonly Column[] {
  const key = definitions.join('');
  let columns = layouts.get(key);
  if (!columns) {
    if (layouts.size >= KNOWN_LAYOUTS) layouts.clear();
    layouts.set(key, (columns = definitions.map(readColumn)));
  }
  return columns;
}

function readRow({ buffer, offset, end }: Packet, count: number): Cell[] {
  const cells: Cell[] = [];
  const reader = new Reader(buffer, offset);
  // One decoding for the whole row: cells that are ASCII are slices of it.
  const whole = end - offset < 1024 ? buffer.toString('latin1', offset, end) : '';
  while (cells.length < count) {
    if (buffer[reader.at] === NULL_CELL) {
      reader.at++;
      cells.push(null);
      continue;
    }
    const length = reader.integer();
    const [start, stop] = [reader.at, (reader.at += length)];
    let scanned = start;
    if (whole) while (scanned < stop && buffer[scanned] < 0x80) scanned++;
    cells.push(scanned === stop ? whole.slice(start - offset, stop - offset) : decode(buffer, start, stop));
  }
  return cells;
}

/** PHP gives a `BIT` value in decimal. */
function spellBits({ columns, rows }: Reply): void {
  for (let at = 0; at < columns.length; at++) {
    if (columns[at].type !== MysqlType.bit) continue;
    for (const row of rows) row[at] &&= `${BigInt(`0x${toBytes(row[at] as string).toString('hex')}`)}`;
  }
}

function readError({ buffer, offset, end }: Packet): SqlError {
  const hasState = buffer[offset + 3] === 0x23;
  const state = hasState ? buffer.toString('latin1', offset + 4, offset + 9) : 'HY000';
  return new SqlError(buffer.readUInt16LE(offset + 1), state, decode(buffer, offset + (hasState ? 9 : 3), end));
}

/** Takes the packets of one answer, in order. */
export class ReplyReader {
  outcome: Reply | SqlError | undefined;
  /** The server's status flags, if the answer had them. */
  status: number | undefined;
  #current: Reply | undefined;
  #expecting: 'start' | 'columns' | 'rows' = 'start';
  #definitions: string[] = [];

  /** Says whether the answer is complete. */
  take(packet: Packet): boolean {
    const { buffer, offset, end } = packet;
    const marker = buffer[offset];
    if (marker === 0xff) return this.#fail(readError(packet));
    if (this.#expecting === 'start') return this.#start(packet);
    const reply = this.#current!;
    if (marker !== 0xfe || end - offset >= 9) {
      if (this.#expecting === 'rows') reply.rows.push(readRow(packet, reply.columns.length));
      else this.#definitions.push(buffer.toString('latin1', offset, end));
      return false;
    }
    if (this.#expecting === 'rows') {
      reply.affectedRows = reply.rows.length;
      spellBits(reply);
      reply.warnings = buffer.readUInt16LE(offset + 1);
      return this.#finish(buffer.readUInt16LE(offset + 3));
    }
    reply.columns = readColumns(this.#definitions.splice(0));
    this.#expecting = 'rows';
    return false;
  }

  #start({ buffer, offset, end }: Packet): boolean {
    const reply = emptyReply();
    if (this.#current) this.#current.next = reply;
    this.outcome ??= reply;
    this.#current = reply;
    if (buffer[offset] === 0xfe) return true;
    if (buffer[offset] !== 0) {
      this.#expecting = 'columns';
      return false;
    }
    const reader = new Reader(buffer, offset + 1);
    reply.affectedRows = reader.integer();
    reply.insertId = reader.integer();
    const status = buffer.readUInt16LE(reader.at);
    reply.warnings = buffer.readUInt16LE(reader.at + 2);
    if ((reader.at += 4) < end) reply.info = reader.text();
    return this.#finish(status);
  }

  #finish(status: number): boolean {
    this.status = status;
    this.#expecting = 'start';
    return !(status & MORE_RESULTS);
  }

  #fail(error: SqlError): boolean {
    const failedMidway = this.#expecting !== 'start';
    let last = this.outcome as Reply | undefined;
    if (!last || (failedMidway && last === this.#current)) this.outcome = error;
    else {
      while (last.next && !(failedMidway && last.next === this.#current)) last = last.next as Reply;
      last.next = error;
    }
    return true;
  }
}
