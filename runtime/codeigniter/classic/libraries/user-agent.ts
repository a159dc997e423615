import {
  PhpArray,
  bool,
  peek,
  ref,
  same,
  str,
  superglobals,
  toArray,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { PHP_URL_HOST, parse_url, preg_match, preg_quote, trim } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { configVariables } from './config-file.js';
import { config_item, logLoaded } from './services.js';

function header(name: string): string {
  return str(peek(superglobals._SERVER, `HTTP_${name}`));
}

function accepted(name: string, noise: RegExp): PhpArray {
  const text = flags().agentLowerCase ? trim(header(name)).toLowerCase() : trim(header(name));
  return PhpArray.list(text ? text.replace(noise, '').split(',') : ['Undefined']);
}

/** Tells the browser, robot or phone from the request, with the lists in config/user_agents.php. */
export class CI_User_agent {
  agent: string | null = null;
  $is_browser: boolean = false;
  $is_robot: boolean = false;
  $is_mobile: boolean = false;
  $languages: PhpArray = new PhpArray();
  $charsets: PhpArray = new PhpArray();
  platforms: PhpArray = new PhpArray();
  browsers: PhpArray = new PhpArray();
  mobiles: PhpArray = new PhpArray();
  robots: PhpArray = new PhpArray();
  $platform: string = '';
  $browser: string = '';
  $version: string = '';
  $mobile: string = '';
  $robot: string = '';
  referer: boolean | null = null;

  __construct(): void {
    const loaded = this._load_agent_file();
    if (peek(superglobals._SERVER, 'HTTP_USER_AGENT') !== null) {
      this.agent = trim(header('USER_AGENT'));
      if (loaded || flags().agentPatterns) this._compile_data();
    }
    logLoaded('User Agent');
  }

  CI_User_agent(): void {
    CI_User_agent.prototype.__construct.call(this);
  }

  _load_agent_file(): boolean {
    const variables = configVariables('user_agents', flags().agentPatterns ? 'after' : 'instead');
    const lists = (['platforms', 'browsers', 'mobiles', 'robots'] as const).filter((list) => variables?.[list] != null);
    for (const list of lists) this[list] = toArray(variables![list]);
    return lists.length > 0;
  }

  _compile_data(): void {
    this._set_platform();
    const known = flags().agentRobotsFirst
      ? this._set_robot() || this._set_browser()
      : this._set_browser() || this._set_robot();
    if (!known) this._set_mobile();
  }

  #firstMentioned(list: PhpArray, anyCase: boolean = true): string | undefined {
    const agent = str(this.agent).toLowerCase();
    return toArray(list)
      .entries()
      .find(([word]) => agent.includes(anyCase ? str(word).toLowerCase() : str(word)))?.[1];
  }

  _set_platform(): boolean {
    const platform = this.#firstMentioned(this.platforms);
    this.$platform = platform ?? 'Unknown Platform';
    return platform !== undefined;
  }

  _set_browser(): boolean {
    const match = ref();
    for (const [word, name] of toArray(this.browsers)) {
      if (!preg_match(`|${flags().agentPatterns ? word : preg_quote(word)}.*?([0-9.]+)|i`, this.agent, match)) continue;
      this.$is_browser = true;
      this.$version = peek(match.value, 1);
      this.$browser = name;
      this._set_mobile();
      return true;
    }
    return false;
  }

  _set_robot(): boolean {
    const robot = this.#firstMentioned(this.robots);
    if (robot === undefined) return false;
    [this.$is_robot, this.$robot] = [true, robot];
    if (flags().agentPatterns) this._set_mobile();
    return true;
  }

  _set_mobile(): boolean {
    const mobile = this.#firstMentioned(this.mobiles, flags().agentPatterns);
    if (mobile === undefined) return false;
    [this.$is_mobile, this.$mobile] = [true, mobile];
    return true;
  }

  _set_languages(): void {
    if (this.$languages.size) return;
    this.$languages = accepted('ACCEPT_LANGUAGE', flags().agentPatterns ? /;\s?q=[\d.]+|\s/g : /;q=[\d.]+/g);
  }

  _set_charsets(): void {
    if (this.$charsets.size) return;
    this.$charsets = accepted('ACCEPT_CHARSET', flags().agentPatterns ? /;\s?q=.+|\s/g : /;q=.+/g);
  }

  /** Whether it is a browser, or the one listed under `key`. */
  is_browser(key: Value = null): boolean {
    return this.$is_browser && (key === null || same(this.$browser, peek(this.browsers, key)));
  }

  /** Whether it is a robot, or the one listed under `key`. */
  is_robot(key: Value = null): boolean {
    return this.$is_robot && (key === null || same(this.$robot, peek(this.robots, key)));
  }

  /** Whether it is a phone or tablet, or the one listed under `key`. */
  is_mobile(key: Value = null): boolean {
    return this.$is_mobile && (key === null || same(this.$mobile, peek(this.mobiles, key)));
  }

  /** Whether the visitor followed a link. From 3.0 it must be on another host. */
  is_referral(): boolean {
    if (!flags().agentPatterns) return header('REFERER') !== '';
    const host: Mixed = parse_url(header('REFERER'), PHP_URL_HOST);
    return (this.referer ??= bool(host) && host !== parse_url(str(config_item('base_url')), PHP_URL_HOST));
  }

  agent_string(): string | null {
    return this.agent;
  }

  platform(): string {
    return this.$platform;
  }

  browser(): string {
    return this.$browser;
  }

  version(): string {
    return this.$version;
  }

  robot(): string {
    return this.$robot;
  }

  mobile(): string {
    return this.$mobile;
  }

  referrer(): string {
    return trim(header('REFERER'));
  }

  /** The languages that the visitor accepts, in lower case. */
  languages(): PhpArray {
    this._set_languages();
    return this.$languages.copy();
  }

  /** The character sets that the visitor accepts, in lower case. */
  charsets(): PhpArray {
    this._set_charsets();
    return this.$charsets.copy();
  }

  accept_lang(lang: Value = 'en'): boolean {
    return this.languages().values().includes(str(lang).toLowerCase());
  }

  accept_charset(charset: Value = 'utf-8'): boolean {
    return this.charsets().values().includes(str(charset).toLowerCase());
  }

  /** Looks at another user agent in place of the request's. */
  parse(string: Value): void {
    this.$is_browser = this.$is_robot = this.$is_mobile = false;
    this.$browser = this.$version = this.$mobile = this.$robot = '';
    this.agent = str(string);
    if (bool(string)) this._compile_data();
  }
}
