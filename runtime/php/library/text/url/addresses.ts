import { isIPv4, isIPv6 } from 'node:net';
import { fromBytes, int, str, toBytes, type Value } from '../../../core.js';

/** An IPv4 or IPv6 address as its 4 or 16 bytes. */
function addressBytes(address: string): Buffer | undefined {
  if (isIPv4(address)) return Buffer.from(address.split('.').map(Number));
  if (!isIPv6(address) || address.includes('%')) return undefined;
  const hex = (groups: string): string =>
    groups
      .split(':')
      .map((group) => (group.includes('.') ? addressBytes(group)!.toString('hex') : group && group.padStart(4, '0')))
      .join('');
  const [head, tail = ''] = address.split('::').map(hex);
  return Buffer.from(head + tail.padStart(32 - head.length, '0'), 'hex');
}

export function ip2long(ip: Value): number | false {
  return isIPv4(str(ip)) && addressBytes(str(ip))!.readUInt32BE();
}

export function long2ip(ip: Value): string {
  const number = Number(BigInt.asUintN(32, BigInt(int(ip))));
  return [24, 16, 8, 0].map((shift) => (number >>> shift) & 255).join('.');
}

export function inet_pton(ip: Value): string | false {
  const bytes = addressBytes(str(ip));
  return bytes ? fromBytes(bytes) : false;
}

export function inet_ntop(ip: Value): string | false {
  const bytes = toBytes(str(ip));
  if (bytes.length !== 16) return bytes.length === 4 && bytes.join('.');
  // The URL standard shortens an address by the same rule as C's library, but never writes its end as IPv4.
  const short = new URL(`http://[${bytes.toString('hex').match(/..../g)!.join(':')}]`).hostname.slice(1, -1);
  return short.replace(/(?<=^::(?:ffff:)?)\w+:\w+$/, bytes.subarray(12).join('.'));
}
