// What the `http://` wrapper and curl share.
import { readFileSync } from 'node:fs';
import { absolutePath, bool, str, toBinary, toBytes, type Value } from '../../../core.js';
import { contextOption } from '../streams/context.js';
import type { HttpResponse, TlsSettings } from './transfer.js';

export type Header = [name: string, value: string];

export function parseHeaders(lines: string[]): Header[] {
  return lines.flatMap((line): Header[] => {
    const match = /^([^\s:]+):[ \t]*(.*)/.exec(toBinary(line));
    return match ? [[match[1], match[2].trimEnd()]] : [];
  });
}

/** The headers of `defaults` that `own` does not name, then `own`. */
export function mergeHeaders(defaults: Record<string, string | false | undefined>, own: Header[]): Header[] {
  const named = new Set(own.map(([name]) => name.toLowerCase()));
  const kept = Object.entries(defaults).filter(([name, value]) => value && !named.has(name.toLowerCase())) as Header[];
  return [...kept.map(([name, value]): Header => [name, toBinary(value)]), ...own];
}

export function headerValues({ lines }: HttpResponse, name: string): string[] {
  const named = lines.filter((line) => line.toLowerCase().startsWith(`${name}:`));
  return named.map((line) => line.slice(name.length + 1).trim());
}

/** Where a response sends its reader next. Only another web address is ever followed. */
export function redirection(response: HttpResponse, from: URL): URL | undefined {
  const [location] = headerValues(response, 'location');
  if (response.status < 300 || response.status >= 400 || !location || !URL.canParse(location, from.href))
    return undefined;
  const target = new URL(location, from);
  return /^https?:$/.test(target.protocol) ? target : undefined;
}

export function basicCredentials(pair: string): string {
  return `Basic ${toBytes(pair).toString('base64')}`;
}

export function urlCredentials({ username, password }: URL): string | undefined {
  return username ? basicCredentials(decodeURIComponent(`${username}:${password}`)) : undefined;
}

export function readPem(path: Value): string | undefined {
  return bool(path) ? readFileSync(absolutePath(str(path)), 'utf8') : undefined;
}

export function contextTls(context: Value): TlsSettings {
  const option = (name: string): Value => contextOption(context, 'ssl', name);
  return {
    rejectUnauthorized: bool(option('verify_peer') ?? true),
    checkName: bool(option('verify_peer_name') ?? true),
    ...(bool(option('peer_name')) && { servername: str(option('peer_name')) }),
    ca: readPem(option('cafile')),
    cert: readPem(option('local_cert')),
    key: readPem(option('local_pk') ?? option('local_cert')),
    passphrase: str(option('passphrase')) || undefined,
  };
}
