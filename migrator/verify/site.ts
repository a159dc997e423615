import { Refusal } from '../../runtime/server/refusal.js';

/** Where one of the two apps is. Requests name paths below it. */
export class Site {
  readonly url: URL;
  /** The path that the app is mounted at, without a last slash. */
  readonly base: string;

  /** `option` names the address in a refusal. */
  constructor(address: string, option: string) {
    const url = URL.canParse(address) ? new URL(address) : undefined;
    if (!url || !/^https?:$/.test(url.protocol) || url.search) {
      throw new Refusal(`${option} needs the app's address, such as http://127.0.0.1:8080.`);
    }
    this.url = url;
    this.base = url.pathname.replace(/\/(?:index\.php\/?)?$/, '');
  }

  /** With no password in it. */
  get address(): string {
    return this.url.origin + this.base;
  }

  /** A path from the server's root as a path below the app, if it is one. */
  below(path: string): string | undefined {
    if (!path.startsWith(this.base) || !/^(?:[/?]|$)/.test(path.slice(this.base.length))) return undefined;
    return path.slice(this.base.length).replace(/^(?!\/)/, '/');
  }
}

/** Every address under which the app's own pages may be linked or recorded. */
export class Addresses {
  constructor(
    readonly sites: readonly Site[],
    /** What `--host` sends in place of each site's own name. */
    readonly host?: string,
  ) {}

  knows(url: URL): boolean {
    return url.host === this.host || this.sites.some((site) => site.url.host === url.host);
  }

  /** The path below the app that an absolute URL names, if it is the app's. */
  pathOf(url: URL): string | undefined {
    if (!/^https?:$/.test(url.protocol) || !this.knows(url)) return undefined;
    const site = this.sites.find((one) => one.url.host === url.host) ?? this.sites[0];
    return site.below(url.pathname + url.search);
  }
}
