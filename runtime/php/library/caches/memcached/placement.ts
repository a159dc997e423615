// Which server holds a key. Each way is that of PHP's client, so that both find what the other stored.
import { hash } from 'node:crypto';
import { CHECKSUMS, zipCrc } from '../../data/hash/checksums.js';
import { addressOf, type Server } from './protocol.js';

export type KeyHash = (key: string) => number;
export type Placement = (key: string) => Server;

function checksum(name: string): KeyHash {
  return (key: string): number => {
    const digest = CHECKSUMS.get(name)!(Buffer.from(key, 'latin1'));
    return digest.readUInt32BE(digest.length - 4);
  };
}

function md5(key: string): Buffer {
  return hash('md5', Buffer.from(key, 'latin1'), 'buffer');
}

function crc(key: string): number {
  return zipCrc(Buffer.from(key, 'latin1'));
}

/** By the numbers of `Memcached::HASH_*`. */
export const KEY_HASHES: readonly KeyHash[] = [
  checksum('joaat'),
  (key: string): number => md5(key).readUInt32LE(0),
  (key: string): number => (crc(key) >>> 16) & 0x7fff,
  ...['fnv164', 'fnv1a64', 'fnv132', 'fnv1a32'].map(checksum),
];

function ring(points: [position: number, server: Server][]): (position: number) => Server {
  points.sort(([a], [b]) => a - b);
  return (position: number): Server => {
    let [low, high] = [0, points.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (points[middle][0] < position) low = middle + 1;
      else high = middle;
    }
    return points[low % points.length][1];
  };
}

function pointNames(server: Server, count: number): string[] {
  return Array.from({ length: count }, (_, at) => `${server.port === 11211 ? server.host : addressOf(server)}-${at}`);
}

export function byRemainder(servers: readonly Server[], hashOf: KeyHash): Placement {
  return (key: string): Server => servers[hashOf(key) % servers.length];
}

export function onRing(servers: readonly Server[], hashOf: KeyHash): Placement {
  const find = ring(
    servers.flatMap((one) => pointNames(one, 100).map((name): [number, Server] => [hashOf(name), one])),
  );
  return (key: string): Server => find(hashOf(key));
}

/** Ketama: a server has points by its weight, four from each digest. */
export function onWeightedRing(servers: readonly Server[], hashOf: KeyHash): Placement {
  const total = servers.reduce((sum, { weight }) => sum + weight, 0);
  const points = servers.flatMap((server) => {
    const share = Math.fround(Math.fround(Math.fround(server.weight / total) * 160) / 4);
    const digests = pointNames(server, Math.floor(Math.fround(share * servers.length) + 1e-10)).map(md5);
    return digests.flatMap((digest) => [0, 4, 8, 12].map((at): [number, Server] => [digest.readUInt32LE(at), server]));
  });
  const find = ring(points);
  return (key: string): Server => find(hashOf(key));
}

/** The `memcache` extension's ways: a ring cut into 1,024 buckets, or the remainder among servers repeated by weight. */
export function inBuckets(servers: readonly Server[], consistent: boolean): Placement {
  if (!consistent) {
    const repeated = servers.flatMap((server) => Array<Server>(server.weight).fill(server));
    return byRemainder(repeated, (key) => KEY_HASHES[2](key) || 1);
  }
  const points = servers.flatMap((server) =>
    Array.from({ length: 160 * server.weight }, (_, at): [number, Server] => [
      crc(`${addressOf(server)}-${at}`),
      server,
    ]),
  );
  const find = ring(points);
  return (key: string): Server => find(Math.floor(0xffffffff / 1024) * (crc(key) % 1024));
}
