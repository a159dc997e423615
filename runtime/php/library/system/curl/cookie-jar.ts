interface Cookie {
  domain: string;
  subdomains: boolean;
  path: string;
  secure: boolean;
  /** Seconds since 1970; 0 for a session cookie. */
  expires: number;
  name: string;
  value: string;
}

function covers({ domain, subdomains }: Cookie, host: string): boolean {
  return host === domain || (subdomains && host.endsWith(`.${domain}`));
}

/** curl's cookies, and the Netscape file format that it keeps them in. */
export class CookieJar {
  readonly #cookies: Map<string, Cookie> = new Map();

  #keep(cookie: Cookie): void {
    this.#cookies.set(`${cookie.domain}\t${cookie.path}\t${cookie.name}`, cookie);
  }

  #live(): Cookie[] {
    return [...this.#cookies.values()].filter(({ expires }) => !expires || expires * 1000 > Date.now());
  }

  accept(line: string, url: URL): void {
    const [[name, value], ...rest] = line.split(';').map((part) =>
      /^([^=]*)=?(.*)/
        .exec(part)!
        .slice(1)
        .map((text) => text.trim()),
    );
    const attributes = new Map(rest.map(([key, text]) => [key.toLowerCase(), text]));
    const age = attributes.get('max-age');
    const expires = age ? Date.now() + Number(age) * 1000 : Date.parse(attributes.get('expires') ?? '');
    const cookie = {
      domain: attributes.get('domain')?.replace(/^\./, '').toLowerCase() ?? url.hostname,
      subdomains: attributes.has('domain'),
      path: attributes.get('path') ?? url.pathname.replace(/[^/]*$/, ''),
      secure: attributes.has('secure'),
      expires: Number.isNaN(expires) ? 0 : Math.max(1, Math.floor(expires / 1000)),
      name,
      value,
    };
    if (name && covers(cookie, url.hostname)) this.#keep(cookie);
  }

  pairsFor({ hostname, pathname, protocol }: URL): string[] {
    return this.#live()
      .filter(
        (cookie) =>
          covers(cookie, hostname) && pathname.startsWith(cookie.path) && (!cookie.secure || protocol === 'https:'),
      )
      .map(({ name, value }) => `${name}=${value}`);
  }

  load(text: string): void {
    for (const line of text.split(/\r?\n/)) {
      const [domain, subdomains, path, secure, expires, name, value = ''] = line.replace(/^#HttpOnly_/, '').split('\t');
      if (!name || domain[0] === '#') continue;
      const flags = { subdomains: subdomains === 'TRUE', secure: secure === 'TRUE' };
      this.#keep({ domain: domain.replace(/^\./, ''), path, expires: +expires, name, value, ...flags });
    }
  }

  toText(): string {
    const word = (flag: boolean): string => (flag ? 'TRUE' : 'FALSE');
    const lines = this.#live().map(({ domain, subdomains, path, secure, expires, name, value }) =>
      [(subdomains ? '.' : '') + domain, word(subdomains), path, word(secure), expires, name, value].join('\t'),
    );
    return ['# Netscape HTTP Cookie File', '', ...lines, ''].join('\n');
  }
}
