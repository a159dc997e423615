import { isIP } from 'node:net';
import { bool, classConstant, str, type PhpArray, type Value } from '../../../php/core.js';
import { flags } from '../../versions.js';
import { serverValue } from '../http/superglobals.js';
import { classNamed } from '../wiring/classes.js';
import { listOf } from '../wiring/reading.js';
import { request } from '../wiring/services.js';

const TWO_PART_SUFFIX = /\.(?:com?|org|gov|ac|net|edu|or|ne|go|govt|sch|ltd|plc)\.[a-z]{2}$/;

/** What stands before the registered domain of a host, by default the request's. */
export function parse_subdomain(host: Value = null): string {
  const name = host === null ? request().getUri().getHost() : str(host);
  if (isIP(name)) return '';
  const labels = name.split('.');
  const listed = classNamed('Config\\Hostnames');
  const twoParts = listed
    ? listOf(classConstant(listed, 'TWO_PART_TLDS')).includes(labels.slice(-2).join('.'))
    : TWO_PART_SUFFIX.test(name);
  return labels.slice(0, twoParts ? -3 : -2).join('.');
}

function firstLabel(host: string): string | null {
  const labels = host.replace(/:\d+$/, '').split('.');
  if (labels[0] === 'www') labels.shift();
  labels.pop();
  if (labels.at(-1) === 'co') labels.pop();
  return labels.length > 1 ? labels[0] : null;
}

/** Whether a route's `hostname` or `subdomain` option fits this request. */
export function fitsHost(options: PhpArray): boolean {
  const host = serverValue('HTTP_HOST');
  if (host === undefined) return false;
  const [hostnames, subdomains] = [options.get('hostname'), listOf(options.get('subdomain'))];
  if (bool(hostnames)) return listOf(hostnames).some((name) => str(name).toLowerCase() === host.toLowerCase());
  const subdomain = flags().subdomainByPublicSuffix ? parse_subdomain(host) : firstLabel(host);
  return subdomains.includes(subdomain) || (Boolean(subdomain) && subdomains.includes('*'));
}
