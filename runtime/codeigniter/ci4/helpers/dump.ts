// In place of Kint: plain dumps, shown only while `CI_DEBUG` is on.
import { Exception, bool, exit, write, type Value } from '../../../php/core.js';
import { print_r } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { is_cli } from '../cli/arguments.js';
import { esc } from '../view/escape.js';
import { appConstant } from '../wiring/files.js';

/**
 * @prints
 * @limit It prints with print_r(), not with Kint.
 */
export function d(...values: Value[]): number {
  for (const value of bool(appConstant('CI_DEBUG')) ? values : []) {
    write(is_cli() ? `${print_r(value, true)}\n` : `<pre>${esc(print_r(value, true))}</pre>\n`);
  }
  return 0;
}

/**
 * @prints
 * @limit It prints with print_r(), not with Kint.
 */
export function dd(...values: Value[]): number {
  d(...values);
  return bool(appConstant('CI_DEBUG')) || flags().bootStyle === 'returnsApp' ? exit() : 0;
}

/** @prints */
export function trace(): number {
  return d(new Exception().getTraceAsString());
}
