// Whole pages on the disk, in the files that each release writes, so that an existing cache stays valid.
import { hash, randomUUID } from 'node:crypto';
import { readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import {
  PhpArray,
  absolutePath,
  bool,
  fromBytes,
  isArray,
  peek,
  perProgram,
  str,
  superglobals,
  toArray,
  toBytes,
  toInt,
} from '../../../../php/core.js';
import {
  array_flip,
  array_intersect_key,
  http_build_query,
  is_writable,
  serialize,
  unserialize,
} from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { serverText } from '../common.js';
import type { CI_Config } from '../config.js';
import { appFolder, diskEntry, remembered, systemFolder } from '../files.js';

export interface CachedPage {
  expires: number;
  headers: PhpArray;
  body: string;
}

export function cacheFolder(config: CI_Config): string {
  const { coreFolder, pageCacheHeaders } = flags();
  const path = config.item('cache_path');
  if (pageCacheHeaders ? path !== '' : str(path) !== '') return str(path);
  const parent = coreFolder ? appFolder() : systemFolder();
  return remembered(parent, 'cache folder', () => `${parent}cache/`);
}

/** The part of the query string that `cache_query_string` makes pages differ by. */
export function cachedQuery(config: CI_Config): string {
  const wanted = flags().pageCacheHeaders && config.item('cache_query_string');
  if (!bool(wanted) || !bool(serverText('QUERY_STRING'))) return '';
  return `?${isArray(wanted) ? http_build_query(array_intersect_key(superglobals._GET, array_flip(wanted))) : serverText('QUERY_STRING')}`;
}

export function cacheFile(config: CI_Config, uri: string): string {
  const address = str(config.item('base_url')) + str(config.item('index_page')) + uri;
  return cacheFolder(config) + hash('md5', address.isWellFormed() ? address : toBytes(address));
}

/** How long a folder that held no pages is taken to hold none, unless this process writes one. */
const EMPTY_FOR_MS = 1000;
const surveys = perProgram(() => new Map<string, { at: number; hasPages: boolean }>());

/** Spares the apps that never cache a page a look at the disk on every request. */
export function mayHoldPages(folder: string): boolean {
  const known = surveys().get(folder);
  if (known && (known.hasPages || performance.now() - known.at < EMPTY_FOR_MS)) return known.hasPages;
  let hasPages = false;
  try {
    const names = readdirSync(absolutePath(folder));
    hasPages = !folder.endsWith('/') || names.length > 100 || names.some((name) => /^[0-9a-f]{32}$/.test(name));
  } catch {
    // A path that is no folder may still be the start of a file's name.
    hasPages = folder !== '' && !folder.endsWith('/');
  }
  if (surveys().size > 100) surveys().clear();
  surveys().set(folder, { at: performance.now(), hasPages });
  return hasPages;
}

export function canWriteTo(folder: string): boolean {
  return Boolean(diskEntry(folder)?.isDirectory()) && is_writable(folder);
}

/** Writes under another name first, so that no reader ever sees half a page. */
export function writePage(file: string, { expires, headers, body }: CachedPage): boolean {
  const heading = flags().pageCacheHeaders ? `${serialize({ expire: expires, headers })}ENDCI--->` : `${expires}TS--->`;
  const draft = `${absolutePath(file)}.${randomUUID()}`;
  try {
    writeFileSync(draft, toBytes(heading + body), { mode: 0o640 });
    renameSync(draft, absolutePath(file));
    surveys().clear();
    return true;
  } catch {
    removePage(draft);
    return false;
  }
}

export function readPage(file: string): CachedPage | undefined {
  let contents: string;
  try {
    contents = fromBytes(readFileSync(absolutePath(file)));
  } catch {
    return undefined;
  }
  const withHeaders = flags().pageCacheHeaders;
  const [heading, facts] = (withHeaders ? /^(.*?)ENDCI--->/ : /^(\d+)TS--->/).exec(contents) ?? [];
  if (heading === undefined) return undefined;
  const info = withHeaders ? unserialize(facts) : { expire: facts };
  return {
    expires: toInt(peek(info, 'expire')),
    headers: toArray(peek(info, 'headers')),
    body: contents.slice(heading.length),
  };
}

export function removePage(file: string): boolean {
  try {
    rmSync(absolutePath(file));
    return true;
  } catch {
    return false;
  }
}
