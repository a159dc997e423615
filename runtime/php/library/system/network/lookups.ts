import { promises as dns } from 'node:dns';
import { isIP } from 'node:net';
import { PhpArray, bool, drive, fromBinary, str, toInt, warning } from '../../../core.js';
import type { MaybePromise, Mixed, Ref, Value } from '../../../core.js';
import { settingEnabled } from '../core/settings.js';
import { disabled, isSealed } from '../sealed.js';
import * as flag from '../streams/constants.js';
import { failedToOpen } from '../streams/open.js';
import { fetchSteps, lastResponse } from './http-stream.js';
import { transfer } from './transfer.js';

function addresses(hostname: string): Promise<string[]> {
  const found = hostname ? dns.lookup(hostname, { family: 4, all: true }) : Promise.resolve([]);
  return found.then(
    (all) => all.map(({ address }) => address),
    () => [],
  );
}

export async function gethostbyname(hostname: Value): Promise<string> {
  return isSealed() ? disabled('gethostbyname') : ((await addresses(str(hostname)))[0] ?? str(hostname));
}

export async function gethostbynamel(hostname: Value): Promise<PhpArray | false> {
  if (isSealed()) return disabled('gethostbynamel');
  const found = await addresses(str(hostname));
  return found.length > 0 && PhpArray.list(found);
}

export async function gethostbyaddr(ip: Value): Promise<string | false> {
  if (isSealed()) return disabled('gethostbyaddr');
  if (isIP(str(ip)))
    return dns.lookupService(str(ip), 0).then(
      ({ hostname }) => hostname,
      () => str(ip),
    );
  warning('gethostbyaddr(): Address is not a valid IPv4 or IPv6 address');
  return false;
}

/** Each type of record: its bit, and PHP's fields for one of Node's answers. */
const RECORDS = new Map<string, [bit: number, fields: (answer: Mixed) => object]>([
  ['A', [flag.DNS_A, (ip): object => ({ ip })]],
  ['NS', [flag.DNS_NS, (target): object => ({ target })]],
  ['CNAME', [flag.DNS_CNAME, (target): object => ({ target })]],
  ['PTR', [flag.DNS_PTR, (target): object => ({ target })]],
  ['MX', [flag.DNS_MX, ({ priority, exchange }): object => ({ pri: priority, target: exchange })]],
  ['TXT', [flag.DNS_TXT, (entries): object => ({ txt: entries.join(''), entries })]],
  [
    'SRV',
    [flag.DNS_SRV, ({ priority, weight, port, name }): object => ({ pri: priority, weight, port, target: name })],
  ],
  ['AAAA', [flag.DNS_AAAA, (ipv6): object => ({ ipv6 })]],
]);

async function records(host: string, types: number): Promise<Mixed[]> {
  const asked = [...RECORDS].filter(([, [bit]]) => types === flag.DNS_ANY || types & bit);
  const found = asked.map(async ([type, [, fields]]) => {
    const answers = (await dns.resolve(host, type).catch(() => [])) as Mixed[];
    return answers.map((answer) => ({ host: host.replace(/\.$/, ''), class: 'IN', ttl: 0, type, ...fields(answer) }));
  });
  return (await Promise.all(found)).flat();
}

/** @limit Every `ttl` is 0. */
export async function dns_get_record(hostname: Value, type: Value = flag.DNS_ANY): Promise<PhpArray | false> {
  return isSealed() ? disabled('dns_get_record') : PhpArray.list(await records(str(hostname), toInt(type)));
}

export async function checkdnsrr(hostname: Value, type: Value = 'MX'): Promise<boolean> {
  if (isSealed()) return disabled('checkdnsrr');
  return (await records(str(hostname), RECORDS.get(str(type).toUpperCase())?.[0] ?? flag.DNS_ANY)).length > 0;
}

export async function getmxrr(hostname: Value, hosts: Ref, weights?: Ref): Promise<boolean> {
  if (isSealed()) return disabled('getmxrr');
  const found = await records(str(hostname), flag.DNS_MX);
  hosts.value = PhpArray.list(found.map(({ target }) => target));
  if (weights) weights.value = PhpArray.list(found.map(({ pri }) => pri));
  return found.length > 0;
}

export const dns_check_record: typeof checkdnsrr = checkdnsrr;
export const dns_get_mx: typeof getmxrr = getmxrr;

function byName(lines: string[]): PhpArray {
  const named = new PhpArray();
  for (const line of lines.map(fromBinary)) {
    const [, name, value] = /^([^\s:]+): *(.*)/.exec(line) ?? [];
    if (!name) named.push(line);
    else if (typeof named.get(name) === 'string') named.set(name, [named.get(name), value]);
    else if (named.has(name)) named.at(name).push(value);
    else named.set(name, value);
  }
  return named;
}

export async function get_headers(
  url: Value,
  associative: Value = false,
  context: Value = null,
): Promise<PhpArray | false> {
  if (!settingEnabled('allow_url_fopen') || !/^https?:\/\//i.test(str(url))) {
    warning('get_headers(): This function may only be used against URLs');
    return false;
  }
  try {
    await (drive(fetchSteps(str(url), context, transfer)) as MaybePromise<unknown>);
  } catch (error) {
    return failedToOpen('get_headers', str(url), error);
  }
  const lines = lastResponse().headers!;
  return bool(associative) ? byName(lines.values()) : lines.copy();
}
