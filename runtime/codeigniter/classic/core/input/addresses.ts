import { BlockList, isIP } from 'node:net';
import { asArray, bool, isArray, str } from '../../../../php/core.js';
import { flags } from '../../../versions.js';
import { serverText } from '../common.js';
import { config_item } from '../settings.js';

const FORWARDING_HEADERS = ['HTTP_X_FORWARDED_FOR', 'HTTP_CLIENT_IP', 'HTTP_X_CLIENT_IP', 'HTTP_X_CLUSTER_CLIENT_IP'];

export function isValidAddress(address: string, which: string): boolean {
  const rule = flags().validIp;
  if (rule === 'both') {
    const version = address.includes('%') ? 0 : isIP(address);
    return which === 'ipv4' ? version === 4 : which === 'ipv6' ? version === 6 : version > 0;
  }
  if (!/^\d{1,3}(?:\.\d{1,3}){3}$/.test(address)) return false;
  return rule === 'digits' || (address[0] !== '0' && address.split('.').every((part) => +part <= 255));
}

function isInSubnet(address: string, subnet: string): boolean {
  const [network, bits] = subnet.split('/');
  const version = isIP(address);
  if (!version || isIP(network) !== version) return false;
  const [list, family] = [new BlockList(), version === 4 ? 'ipv4' : 'ipv6'] as const;
  list.addSubnet(network, Math.min(Math.max(Number.parseInt(bits) || 0, 0), version === 4 ? 32 : 128), family);
  return list.check(address, family);
}

function proxies(): string[] {
  const listed = flags().proxyIps ? config_item('proxy_ips') : '';
  return (isArray(listed) ? asArray(listed).values().map(str) : str(listed).split(/[\s,]/)).filter(Boolean);
}

/** The visitor's address, which is still to be checked. */
export function claimedAddress(isValid: (address: string) => boolean): string {
  const trust = flags().forwardedAddress;
  const [peer, trusted] = [serverText('REMOTE_ADDR'), proxies()];
  if (trust === 'believed') {
    const forwarded = serverText('HTTP_X_FORWARDED_FOR');
    const direct = [serverText('HTTP_CLIENT_IP'), peer, forwarded].find(bool) ?? '';
    const chain = trusted.length && forwarded && peer ? (trusted.includes(peer) ? forwarded : peer) : direct;
    const last = chain.split(',').at(-1)!;
    return flags().proxyIps ? last.trim() : last;
  }
  const isProxy = (entry: string): boolean =>
    entry === peer || (trust === 'subnets' && entry.includes('/') && isInSubnet(peer, entry));
  if (!trusted.some(isProxy)) return peer;
  return FORWARDING_HEADERS.map((name) => serverText(name).split(',')[0]).find(isValid) ?? peer;
}
