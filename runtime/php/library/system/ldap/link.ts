// A connection to a directory server, made at its first use as libldap's is. ldapts speaks the protocol.
import { createRequire } from 'node:module';
import type { Client } from 'ldapts';
import { Resource, current, describe, phpAtLeast, warning, wrongType } from '../../../core.js';
import type { Mixed, Value } from '../../../core.js';

export class LdapConnection {
  static {
    describe(this, { name: 'LDAP\\Connection' });
  }
}

export const LDAP_OPT_TIMELIMIT: number = 4;
export const LDAP_OPT_NETWORK_TIMEOUT: number = 0x5005;
export const LDAP_OPT_TIMEOUT: number = 0x5002;
export const LDAP_OPT_X_TLS_REQUIRE_CERT: number = 0x6006;

const SERVER_DOWN = -1;
const FILTER_ERROR = -7;
const MESSAGES: Readonly<Record<number, string>> = {
  [FILTER_ERROR]: 'Bad search filter',
  [SERVER_DOWN]: "Can't contact LDAP server",
  0: 'Success',
  1: 'Operations error',
  2: 'Protocol error',
  3: 'Time limit exceeded',
  4: 'Size limit exceeded',
  7: 'Authentication method not supported',
  8: 'Strong(er) authentication required',
  10: 'Referral',
  11: 'Administrative limit exceeded',
  13: 'Confidentiality required',
  16: 'No such attribute',
  17: 'Undefined attribute type',
  19: 'Constraint violation',
  32: 'No such object',
  34: 'Invalid DN syntax',
  48: 'Inappropriate authentication',
  49: 'Invalid credentials',
  50: 'Insufficient access',
  51: 'Server is busy',
  52: 'Server is unavailable',
  53: 'Server is unwilling to perform',
  80: 'Other (e.g., implementation specific) error',
};

export function describeError(code: number): string {
  return MESSAGES[code] ?? 'Unknown error';
}

export function ldapts(): typeof import('ldapts') {
  return createRequire(import.meta.url)('ldapts');
}

const links = new WeakMap<object, Link>();

export class Link {
  readonly handle: Mixed = phpAtLeast(8, 1) ? new LdapConnection() : new Resource('ldap link');
  readonly options: Map<number, Mixed> = new Map();
  errno: number = 0;
  diagnostic: string = '';
  #client: Client | undefined;

  /** `urls` are tried in turn, until one answers. */
  constructor(
    private readonly urls: string[],
    defaults: ReadonlyMap<number, Mixed>,
  ) {
    for (const [option, value] of defaults) this.options.set(option, value);
    links.set(this.handle, this);
    current().cleanups.push(() => this.close());
  }

  /** The values 0 and 3 are `never` and `allow`. */
  get tls(): { rejectUnauthorized: boolean; host: string } {
    const rejectUnauthorized = ![0, 3].includes(this.options.get(LDAP_OPT_X_TLS_REQUIRE_CERT));
    return { rejectUnauthorized, host: new URL(this.urls[0]).hostname };
  }

  #connect(): Client {
    const milliseconds = (option: number): number => Math.max(0, Number(this.options.get(option) ?? 0)) * 1000;
    const [url] = this.urls;
    return new (ldapts().Client)({
      url,
      strictDN: false,
      connectTimeout: milliseconds(LDAP_OPT_NETWORK_TIMEOUT),
      timeout: milliseconds(LDAP_OPT_TIMEOUT),
      ...(url.startsWith('ldaps:') && { tlsOptions: this.tls }),
    });
  }

  /** Gives what `work` does, or `false` after a warning that starts with `complaint`. */
  async attempt<T>(complaint: string, work: (client: Client) => Promise<T>): Promise<T | false> {
    const { ResultCodeError } = ldapts();
    const isFirstUse = !this.#client;
    try {
      const result = await work((this.#client ??= this.#connect()));
      [this.errno, this.diagnostic] = [0, ''];
      return result;
    } catch (error) {
      const answered = error instanceof ResultCodeError;
      if (!answered && isFirstUse && this.urls.length > 1) {
        await this.close();
        this.urls.shift();
        return this.attempt(complaint, work);
      }
      this.diagnostic = answered ? error.message.replace(/ ?Code: 0x\w+$/, '') : '';
      return this.fail(complaint, answered ? error.code : SERVER_DOWN);
    }
  }

  fail(complaint: string, code: number = FILTER_ERROR): false {
    this.errno = code;
    warning(`${complaint}: ${describeError(code)}`);
    return false;
  }

  async close(): Promise<void> {
    const client = this.#client;
    this.#client = undefined;
    // A server that has gone needs no goodbye.
    await client?.unbind().catch(() => undefined);
  }
}

export function withLink<T>(caller: string, ldap: Value, work: (link: Link) => T): T {
  const link = links.get(ldap as object);
  return link ? work(link) : wrongType(caller, 1, 'ldap', phpAtLeast(8, 1) ? 'LDAP\\Connection' : 'resource', ldap);
}
