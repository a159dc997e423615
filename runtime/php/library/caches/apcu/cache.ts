import { PhpArray, arr, current, perProgram } from '../../../core.js';
import { setting, settingEnabled } from '../../system/core/settings.js';
import { need } from '../../system/optional.js';
import type { Entry } from '../shared-table.js';
import { UserCache, sizeOf } from '../user-cache.js';

const cache = perProgram(() => {
  const [, number = '32', unit] = /^(\d+)([kmg])?/i.exec(setting('apc.shm_size') ?? '') ?? [];
  return new UserCache('apcu', Number(number) * 1024 ** ' kmg'.indexOf(unit?.toLowerCase() ?? 'm'));
});

/** The cache, unless php.ini turns it off, as it does on the command line by default. */
export function apcu(caller: string): UserCache | undefined {
  need(caller);
  const isOn = settingEnabled('apc.enabled') && (current().exchange.sapi !== 'cli' || settingEnabled('apc.enable_cli'));
  return isOn ? cache() : undefined;
}

/** Reads are not recorded for each entry, since they take no lock. */
export function entryInfo(entry: Entry): PhpArray {
  return arr({
    info: entry.key,
    ttl: entry.ttl,
    num_hits: 0,
    mtime: entry.modified,
    creation_time: entry.created,
    deletion_time: 0,
    access_time: entry.modified,
    ref_count: 0,
    mem_size: sizeOf(entry),
  });
}
