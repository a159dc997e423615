import { decodeComponent, parseQuery, type PhpArray } from '../../php/core.js';

export interface Dsn {
  driver: string;
  login: Record<'hostname' | 'port' | 'username' | 'password' | 'database', string>;
  options: PhpArray;
}

const DSN = /^(\w+):\/\/(?:([^:@/]*)(?::([^/]*))?@)?([^:/?]*)(?::(\d+))?(?:\/([^?]*))?(?:\?(.*))?$/;

/** `driver://username:password@hostname:port/database?option=value` */
export function parseDsn(text: string): Dsn | undefined {
  const [, driver, ...parts] = DSN.exec(text) ?? [];
  const [username, password, hostname, port, database] = parts.map((part) => decodeComponent(part ?? '', true));
  return driver
    ? { driver, login: { hostname, port, username, password, database }, options: parseQuery(parts[5] ?? '') }
    : undefined;
}
