// Files and listings. A "non-blocking" transfer is finished by its first call.
import { PhpArray, fromBytes, quietly, str, toInt, warning, type MaybePromise, type Value } from '../../../core.js';
import { failure, outOfRange } from '../../text/arguments.js';
import { unlink } from '../filesystem/changes.js';
import type { Wire } from '../network/wire.js';
import { openStream } from '../streams/open.js';
import { withStream, type Stream } from '../streams/stream.js';
import { ftp_size } from './commands.js';
import { withSession, type Session } from './session.js';

export const FTP_ASCII: number = 1;
export const FTP_TEXT: number = 1;
export const FTP_BINARY: number = 2;
export const FTP_IMAGE: number = 2;
export const FTP_AUTORESUME: number = -1;
export const FTP_FAILED: number = 0;
export const FTP_FINISHED: number = 1;
export const FTP_MOREDATA: number = 2;

const CHUNK = 1 << 16;

interface Transfer {
  caller: string;
  remote: Value;
  mode: Value;
  offset: Value;
}

async function drain(data: Wire, take: (bytes: Buffer) => unknown): Promise<void> {
  for (let bytes; (bytes = await data.some()).length;) take(bytes);
}

function replaced(bytes: Buffer, from: string, to: string): Buffer {
  return Buffer.from(bytes.toString('latin1').replaceAll(from, to), 'latin1');
}

function withMode(
  ftp: Value,
  { caller, mode }: Transfer,
  work: (session: Session) => MaybePromise<boolean>,
): MaybePromise<boolean> {
  return withSession(caller, ftp, (session) => {
    if ([FTP_ASCII, FTP_BINARY].includes(toInt(mode))) return work(session);
    return outOfRange(
      caller,
      4,
      'mode',
      'must be either FTP_ASCII or FTP_BINARY',
      'Mode must be FTP_ASCII or FTP_BINARY',
    );
  });
}

async function receive(session: Session, stream: Stream, { caller, remote, mode, offset }: Transfer): Promise<boolean> {
  const [isText, wanted] = [toInt(mode) === FTP_ASCII, toInt(offset)];
  if (session.seeks && wanted) stream.seek(Math.max(0, wanted), wanted === FTP_AUTORESUME ? 2 : 0);
  const start = session.seeks && wanted === FTP_AUTORESUME ? stream.position : wanted;
  const work = (data: Wire): Promise<void> =>
    drain(data, (bytes) => stream.write(isText ? replaced(bytes, '\r', '') : bytes));
  return (await session.transfer(isText ? 'A' : 'I', 'RETR', str(remote), start, work)) || session.refused(caller);
}

async function send(session: Session, stream: Stream, { caller, remote, mode, offset }: Transfer): Promise<boolean> {
  const isText = toInt(mode) === FTP_ASCII;
  const start =
    session.seeks && toInt(offset) === FTP_AUTORESUME ? await ftp_size(session.handle, remote) : toInt(offset);
  if (session.seeks && start > 0) stream.seek(start);
  const work = async (data: Wire): Promise<void> => {
    for (let bytes; (bytes = stream.read(CHUNK)).length;)
      await data.send(isText ? replaced(bytes, '\n', '\r\n') : bytes);
  };
  const verb = caller === 'ftp_append' ? 'APPE' : 'STOR';
  return (await session.transfer(isText ? 'A' : 'I', verb, str(remote), start, work)) || session.refused(caller);
}

/** A download that fails leaves no local file, not even the one that was there. */
function download(ftp: Value, local: Value, transfer: Transfer): MaybePromise<boolean> {
  const { caller, offset } = transfer;
  return withMode(ftp, transfer, async (session) => {
    const stream = openStream(caller, local, session.seeks && toInt(offset) ? 'cb' : 'wb');
    if (!stream) return failure(caller, `Error opening ${str(local)}`);
    let received = false;
    try {
      return (received = await receive(session, stream, transfer));
    } finally {
      stream.close();
      if (!received) quietly(() => unlink(local));
    }
  });
}

function upload(ftp: Value, local: Value, transfer: Transfer): MaybePromise<boolean> {
  return withMode(ftp, transfer, (session) => {
    const stream = openStream(transfer.caller, local, 'rb');
    return stream && send(session, stream, transfer).finally(() => stream.close());
  });
}

function onStream(move: typeof send, ftp: Value, stream: Value, transfer: Transfer): MaybePromise<boolean> {
  return withMode(ftp, transfer, (session) =>
    withStream(transfer.caller, stream, (open) => move(session, open, transfer)),
  );
}

function listing(caller: string, ftp: Value, verb: string, path: Value): MaybePromise<PhpArray | false> {
  return withSession(caller, ftp, async (session) => {
    const parts: Buffer[] = [];
    const listed = await session.transfer('A', verb, str(path), 0, (data) => drain(data, (bytes) => parts.push(bytes)));
    return listed && PhpArray.list(fromBytes(Buffer.concat(parts)).split('\r\n').slice(0, -1));
  });
}

export function ftp_nlist(ftp: Value, directory: Value): MaybePromise<PhpArray | false> {
  return listing('ftp_nlist', ftp, 'NLST', directory);
}

export function ftp_rawlist(ftp: Value, directory: Value, recursive: Value = false): MaybePromise<PhpArray | false> {
  return listing('ftp_rawlist', ftp, toInt(recursive) ? 'LIST -R' : 'LIST', directory);
}

/** @since 7.2 */
export async function ftp_mlsd(ftp: Value, directory: Value): Promise<PhpArray | false> {
  const lines = await listing('ftp_mlsd', ftp, 'MLSD', directory);
  if (!lines) return lines;
  const entries = new PhpArray();
  for (const line of lines.values<string>()) {
    const [, facts, name] = /^(\S*) (.*)$/s.exec(line) ?? [];
    const pairs = [...(facts ?? '').matchAll(/([^=;]+)=([^;]*);/g)].map(([, key, value]): [string, string] => [
      key,
      value,
    ]);
    if (name === undefined) warning('ftp_mlsd(): Missing pathname in MLSD response');
    else entries.push(PhpArray.fromEntries([['name', name], ...pairs]));
  }
  return entries;
}

export function ftp_append(
  ftp: Value,
  remote_filename: Value,
  local_filename: Value,
  mode: Value = 2,
): MaybePromise<boolean> {
  return upload(ftp, local_filename, { caller: 'ftp_append', remote: remote_filename, mode, offset: 0 });
}

/** The warning's spelling is PHP's. */
export function ftp_nb_continue(ftp: Value): number {
  return withSession('ftp_nb_continue', ftp, () => +failure('ftp_nb_continue', 'No nbronous transfer to continue'));
}

export function ftp_get(
  ftp: Value,
  local_filename: Value,
  remote_filename: Value,
  mode: Value = 2,
  offset: Value = 0,
): MaybePromise<boolean> {
  return download(ftp, local_filename, { caller: 'ftp_get', remote: remote_filename, mode, offset });
}

export function ftp_put(
  ftp: Value,
  remote_filename: Value,
  local_filename: Value,
  mode: Value = 2,
  offset: Value = 0,
): MaybePromise<boolean> {
  return upload(ftp, local_filename, { caller: 'ftp_put', remote: remote_filename, mode, offset });
}

export function ftp_fget(
  ftp: Value,
  stream: Value,
  remote_filename: Value,
  mode: Value = 2,
  offset: Value = 0,
): MaybePromise<boolean> {
  return onStream(receive, ftp, stream, { caller: 'ftp_fget', remote: remote_filename, mode, offset });
}

export function ftp_fput(
  ftp: Value,
  remote_filename: Value,
  stream: Value,
  mode: Value = 2,
  offset: Value = 0,
): MaybePromise<boolean> {
  return onStream(send, ftp, stream, { caller: 'ftp_fput', remote: remote_filename, mode, offset });
}

export async function ftp_nb_get(
  ftp: Value,
  local_filename: Value,
  remote_filename: Value,
  mode: Value = 2,
  offset: Value = 0,
): Promise<number> {
  return +(await download(ftp, local_filename, { caller: 'ftp_nb_get', remote: remote_filename, mode, offset }));
}

export async function ftp_nb_put(
  ftp: Value,
  remote_filename: Value,
  local_filename: Value,
  mode: Value = 2,
  offset: Value = 0,
): Promise<number> {
  return +(await upload(ftp, local_filename, { caller: 'ftp_nb_put', remote: remote_filename, mode, offset }));
}

export async function ftp_nb_fget(
  ftp: Value,
  stream: Value,
  remote_filename: Value,
  mode: Value = 2,
  offset: Value = 0,
): Promise<number> {
  return +(await onStream(receive, ftp, stream, { caller: 'ftp_nb_fget', remote: remote_filename, mode, offset }));
}

export async function ftp_nb_fput(
  ftp: Value,
  remote_filename: Value,
  stream: Value,
  mode: Value = 2,
  offset: Value = 0,
): Promise<number> {
  return +(await onStream(send, ftp, stream, { caller: 'ftp_nb_fput', remote: remote_filename, mode, offset }));
}
