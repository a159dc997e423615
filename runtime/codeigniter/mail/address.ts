import { domainToASCII } from 'node:url';
import { isAscii } from '../../php/core.js';

/** The address with an international domain in its `xn--` form. */
export function asciiAddress(address: string): string {
  const at = address.indexOf('@') + 1;
  const domain = address.slice(at);
  return at > 1 && !isAscii(domain) ? address.slice(0, at) + (domainToASCII(domain) || domain) : address;
}

/** `Ann <ann@example.com>` → `ann@example.com` */
export function bareAddress(address: string): string {
  const [open, close] = [address.indexOf('<'), address.lastIndexOf('>')];
  return open >= 0 && close > open ? address.slice(open + 1, close) : address;
}

/** Whether the address may be given to sendmail as an argument. */
export function isPlainAddress(address: string): boolean {
  return /^[a-z0-9_+][a-z0-9._+-]*@[a-z0-9.-]{1,253}$/i.test(address);
}
