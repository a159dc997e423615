// What a `Memcached` object holds: its servers, its options and the outcome of its last call.
import { PhpArray, byteLength, str, toBinary, toInt, warning, wholeNumber } from '../../../core.js';
import type { Mixed, Numeric, Value } from '../../../core.js';
import { setting } from '../../system/core/settings.js';
import { reasonOf } from '../../system/filesystem/failures.js';
import { MemcachedConstants as M } from './constants.js';
import { pack, unpack } from './payloads.js';
import { KEY_HASHES, byRemainder, onRing, onWeightedRing, type Placement } from './placement.js';
import { addressOf, command, retrieve, store, type Item, type Server, type StoreVerb } from './protocol.js';

const LONGEST_KEY = 250;
const SERIALIZERS = ['', 'php', 'igbinary', 'json', 'json_array'];

const OUTCOMES: readonly [answer: RegExp, code: number][] = [
  [/^(?:STORED|DELETED|TOUCHED|OK|VERSION|\d)/, M.RES_SUCCESS],
  [/^NOT_STORED/, M.RES_NOTSTORED],
  [/^EXISTS/, M.RES_DATA_EXISTS],
  [/^NOT_FOUND/, M.RES_NOTFOUND],
  [/^SERVER_ERROR object too large/, M.RES_E2BIG],
  [/^SERVER_ERROR out of memory/, M.RES_SERVER_MEMORY_ALLOCATION_FAILURE],
  [/^SERVER_ERROR/, M.RES_SERVER_ERROR],
  [/^CLIENT_ERROR/, M.RES_CLIENT_ERROR],
];

/** Where the binary protocol names an outcome otherwise. */
const BINARY_REFUSALS: Partial<Record<StoreVerb, number>> = { add: M.RES_DATA_EXISTS, replace: M.RES_NOTFOUND };

export interface Found {
  value: Mixed;
  cas: Numeric;
  flags: number;
}

/** The part that a persistent id keeps between requests. */
export class Settings {
  servers: Server[] = [];
  placement: Placement | undefined;
  readonly options: Map<number, Mixed> = new Map<number, Mixed>([
    [M.OPT_COMPRESSION, true],
    [M.OPT_COMPRESSION_TYPE, M.COMPRESSION_FASTLZ],
    [M.OPT_PREFIX_KEY, ''],
    [M.OPT_SERIALIZER, Math.max(1, SERIALIZERS.indexOf(setting('memcached.serializer') ?? ''))],
    [M.OPT_USER_FLAGS, -1],
    [M.OPT_CONNECT_TIMEOUT, 4000],
    [M.OPT_RETRY_TIMEOUT, 2],
    [M.OPT_POLL_TIMEOUT, 5000],
    [M.OPT_CACHE_LOOKUPS, 1],
    [M.OPT_SERVER_FAILURE_LIMIT, 5],
  ]);
  /** When each server that failed may be tried again. */
  resting: Map<string, number> = new Map();

  copy(): Settings {
    const { servers, placement, options, resting } = this;
    return Object.assign(new Settings(), { servers: [...servers], placement, options: new Map(options), resting });
  }
}

export class Client {
  code: number = M.RES_SUCCESS;
  lastFailed: Server | undefined;

  constructor(readonly settings: Settings) {}

  option(option: number): Mixed {
    return this.settings.options.get(option) ?? 0;
  }

  /** Notes an outcome, and says whether it was a success. */
  outcome(code: number): boolean {
    return (this.code = code) === M.RES_SUCCESS;
  }

  /** The key as it is sent, or `undefined` for a bad one. Only the binary protocol takes any bytes, so those are escaped. */
  wireKey(key: Value): string | undefined {
    const given = toBinary(str(key));
    const whole = toBinary(this.option(M.OPT_PREFIX_KEY)) + given;
    const forbidden = this.option(M.OPT_BINARY_PROTOCOL) ? /\n/ : /[^!-~]/;
    if (given && whole.length <= LONGEST_KEY && !forbidden.test(given))
      return whole.replace(/[\0- \x7f]/g, (byte: string) => `%${byte.charCodeAt(0).toString(16).padStart(2, '0')}`);
    this.code = M.RES_BAD_KEY_PROVIDED;
    return undefined;
  }

  serverFor(key: Value): Server | undefined {
    const { settings } = this;
    const { servers } = settings;
    if (!servers.length) this.code = M.RES_NO_SERVERS;
    if (servers.length < 2) return servers[0];
    const isWeighted = this.option(M.OPT_LIBKETAMA_COMPATIBLE) || servers.some(({ weight }) => weight > 1);
    const place = this.option(M.OPT_DISTRIBUTION) ? (isWeighted ? onWeightedRing : onRing) : byRemainder;
    settings.placement ??= place(servers, KEY_HASHES[this.option(M.OPT_HASH)]);
    const prefix = this.option(M.OPT_HASH_WITH_PREFIX_KEY) ? this.option(M.OPT_PREFIX_KEY) : '';
    return settings.placement(toBinary(prefix + str(key)));
  }

  /** Gives `undefined` if the server cannot be reached, and then leaves it alone for a while. */
  async attempt<T>(server: Server | undefined, work: (server: Server) => Promise<T>): Promise<T | undefined> {
    if (!server) return undefined;
    const { resting } = this.settings;
    if ((resting.get(addressOf(server)) ?? 0) > Date.now()) {
      this.code = M.RES_SERVER_TEMPORARILY_DISABLED;
      return undefined;
    }
    const [connectTimeout, readTimeout] = [M.OPT_CONNECT_TIMEOUT, M.OPT_POLL_TIMEOUT].map((one) =>
      this.option(one) > 0 ? this.option(one) : Infinity,
    );
    try {
      return await work({ ...server, connectTimeout, readTimeout });
    } catch (error) {
      const [reason, { syscall }] = [reasonOf(error), error as NodeJS.ErrnoException];
      if (syscall === 'getaddrinfo') this.code = M.RES_HOST_LOOKUP_FAILURE;
      else this.code = reason.includes('timed out') ? M.RES_TIMEOUT : M.RES_CONNECTION_FAILURE;
      resting.set(addressOf(server), Date.now() + this.option(M.OPT_RETRY_TIMEOUT) * 1000);
      this.lastFailed = server;
      return undefined;
    }
  }

  #understand(answer: string | undefined): boolean {
    if (answer === undefined) return false;
    return this.outcome(OUTCOMES.find(([pattern]) => pattern.test(answer))?.[1] ?? M.RES_PROTOCOL_ERROR);
  }

  /** The answer to a command about one key, if it succeeded. */
  async command(group: Value, verb: string, key: Value, rest: string = ''): Promise<string | false> {
    const sent = this.wireKey(key);
    if (!sent) return false;
    const answer = await this.attempt(this.serverFor(group), (server) => command(server, `${verb} ${sent}${rest}`));
    return this.#understand(answer) && answer!;
  }

  async store(verb: StoreVerb, group: Value, key: Value, value: Value, expiry: Value, cas?: Value): Promise<boolean> {
    const sent = this.wireKey(key);
    if (!sent) return false;
    const threshold = this.option(M.OPT_COMPRESSION) ? toInt(setting('memcached.compression_threshold')) : Infinity;
    const item = pack(value, this.option(M.OPT_SERIALIZER), threshold, this.option(M.OPT_USER_FLAGS));
    item.cas = /^\d+/.exec(str(cas))?.[0] ?? '0';
    const answer = await this.attempt(this.serverFor(group), (one) => store(one, verb, sent, item, toInt(expiry)));
    const refusal = answer === 'NOT_STORED' && this.option(M.OPT_BINARY_PROTOCOL) && BINARY_REFUSALS[verb];
    return refusal ? this.outcome(refusal) : this.#understand(answer);
  }

  #found(caller: string, item: Item): Found | undefined {
    const value = unpack(item, this.option(M.OPT_SERIALIZER));
    if (value !== undefined) return { value, cas: wholeNumber(item.cas!)!, flags: item.flags >>> 16 };
    warning(`Memcached::${caller}(): could not decode the value`);
    this.code = M.RES_SOME_ERRORS;
    return undefined;
  }

  /** The items that exist, by key. `undefined` if no server answered. */
  async retrieve(caller: string, group: Value, keys: readonly string[]): Promise<Map<string, Found> | undefined> {
    const wanted = new Map<Server, Map<string, string>>();
    for (const key of keys) {
      const sent = this.wireKey(key);
      const server = sent ? this.serverFor(group ?? key) : undefined;
      if (!sent || !server) return undefined;
      wanted.set(server, (wanted.get(server) ?? new Map()).set(sent, key));
    }
    this.code = M.RES_SUCCESS;
    const answers = await Promise.all(
      [...wanted].map(([server, names]) => this.attempt(server, (one) => retrieve(one, [...names.keys()]))),
    );
    if (keys.length && !answers.some(Boolean)) return undefined;
    if (answers.includes(undefined)) this.code = M.RES_SOME_ERRORS;
    const found = new Map<string, Found>();
    for (const [at, names] of [...wanted.values()].entries()) {
      for (const [sent, item] of answers[at] ?? []) {
        const one = names.has(sent) && this.#found(caller, item);
        if (one) found.set(names.get(sent)!, one);
      }
    }
    if (!found.size && this.code === M.RES_SUCCESS) this.code = M.RES_NOTFOUND;
    return found;
  }

  /** What each server answers, by its address; `false` if one does not. */
  async fromEach(work: (server: Server) => Promise<Mixed>): Promise<PhpArray | false> {
    const { servers } = this.settings;
    const answers = await Promise.all(servers.map((server) => this.attempt(server, work)));
    const code = answers.includes(undefined) ? M.RES_SOME_ERRORS : servers.length ? M.RES_SUCCESS : M.RES_NO_SERVERS;
    return this.outcome(code) && PhpArray.fromEntries(servers.map((server, at) => [addressOf(server), answers[at]]));
  }

  setOption(option: number, value: Value): boolean {
    const { options } = this.settings;
    const refuse = (message: string): boolean => {
      warning(`Memcached::setOption(): ${message}`);
      return this.outcome(M.RES_INVALID_ARGUMENTS);
    };
    const number = toInt(value);
    if (option === M.OPT_PREFIX_KEY && (byteLength(str(value)) > 127 || /[\0- ]/.test(str(value))))
      return refuse('bad key provided');
    if (option === M.OPT_SERIALIZER && !SERIALIZERS[number]) return refuse('invalid serializer provided');
    if ((option === M.OPT_HASH && !KEY_HASHES[number]) || (option === M.OPT_USE_UDP && number))
      return refuse('error setting memcached option: ACTION NOT SUPPORTED');
    if (option === M.OPT_LIBKETAMA_COMPATIBLE)
      options
        .set(M.OPT_DISTRIBUTION, number && 5)
        .set(M.OPT_HASH, +!!number)
        .set(M.OPT_LIBKETAMA_HASH, +!!number);
    const kept = option === M.OPT_PREFIX_KEY ? str(value) : number;
    options.set(option, option === M.OPT_COMPRESSION ? number !== 0 : kept);
    this.settings.placement = undefined;
    return true;
  }
}
