import { existsSync } from 'node:fs';
import {
  PhpArray,
  after,
  bool,
  clone,
  describe,
  isArray,
  isset,
  peekProp,
  perProgram,
  raise,
  str,
  toInt,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { md5, serialize, unserialize } from '../../../../php/library/index.js';
import { replaceFile } from '../../../cache/atomic-file.js';
import { flags } from '../../../versions.js';
import { FrameworkRuntimeException } from '../../exceptions/framework.js';
import { CLIRequest } from '../../http/cli-request.js';
import { configOf } from '../../wiring/factories.js';
import { appConstant } from '../../wiring/files.js';
import { listOf, pairsOf } from '../../wiring/reading.js';
import { cache } from '../../wiring/services.js';

/**
 * Most apps never cache a page, and should not open the store on each request to learn so. The first page that is kept
 * leaves a file, by which the other workers know.
 */
const usage = perProgram(() => ({ marker: `${appConstant('WRITEPATH')}cache/.pages`, seen: false, nextLook: 0 }));

const MILLISECONDS_BETWEEN_LOOKS = 100;

export function anyPageKept(): boolean {
  const state = usage();
  if (state.seen || performance.now() < state.nextLook) return state.seen;
  state.nextLook = performance.now() + MILLISECONDS_BETWEEN_LOOKS;
  return (state.seen = existsSync(state.marker));
}

function notePageKept(): void {
  if (!anyPageKept()) replaceFile(usage().marker, Buffer.alloc(0), 0o644);
  usage().seen = true;
}

function restore(page: Mixed, target: Mixed): Mixed {
  if (!isset(page, 'output') || !isset(page, 'headers'))
    raise(FrameworkRuntimeException, 'Error unserializing page cache');
  for (const name of target.headers().keys()) target.removeHeader(name);
  for (const [name, value] of page.get('headers')) target.setHeader(name, value);
  if (page.has('status')) target.setStatusCode(page.get('status'), page.get('reason'));
  return target.setBody(page.get('output'));
}

/** Keeps whole responses in the cache. */
export class ResponseCache {
  #config: Mixed;
  #store: Mixed;
  #ttl: number = 0;

  __construct(config: Mixed = null, store: Mixed = null): void {
    [this.#config, this.#store] = [config, store];
  }

  /** Has this request's page kept for so many seconds. */
  setTtl(ttl: Value): this {
    this.#ttl = toInt(ttl);
    return this;
  }

  generateCacheKey(incoming: Mixed): string {
    if (incoming instanceof CLIRequest) return md5(incoming.getPath());
    const [uri, wanted] = [clone(incoming.getUri()), peekProp(this.#config ?? configOf('Cache'), 'cacheQueryString')];
    const query = bool(wanted) ? uri.getQuery(isArray(wanted) ? { only: wanted } : []) : '';
    return md5((flags().pageKeyHasVerb ? `${incoming.getMethod()}:` : '') + str(uri.setFragment('').setQuery(query)));
  }

  make(incoming: Mixed, outgoing: Mixed): MaybePromise<boolean> {
    if (!this.#ttl) return true;
    const line = (header: Mixed): Mixed =>
      isArray(header) ? PhpArray.list(listOf(header).map(line)) : header.getValueLine();
    const headers = PhpArray.fromEntries(pairsOf(outgoing.headers()).map(([name, header]) => [name, line(header)]));
    const status = flags().pageKeepsStatus && { status: outgoing.getStatusCode(), reason: outgoing.getReasonPhrase() };
    return after(this.#store ?? cache(), (store: Mixed) => {
      notePageKept();
      return store.save(
        this.generateCacheKey(incoming),
        serialize({ headers, output: outgoing.getBody(), ...status }),
        this.#ttl,
      );
    });
  }

  /** The response with the kept page in it, or null. */
  get(incoming: Mixed, outgoing: Mixed): MaybePromise<Mixed> {
    if (!anyPageKept()) return null;
    const kept = after(this.#store ?? cache(), (store: Mixed) => store.get(this.generateCacheKey(incoming)));
    return after(kept, (page: Value) =>
      typeof page === 'string' && page ? restore(unserialize(page), outgoing) : null,
    );
  }

  static {
    describe(this, { name: 'CodeIgniter\\Cache\\ResponseCache' });
  }
}
