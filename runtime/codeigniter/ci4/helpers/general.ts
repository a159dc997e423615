// The functions of `system/Common.php` that belong to no other part.
import {
  PhpArray,
  after,
  bool,
  callStatic,
  classInfo,
  className,
  hasProp,
  isObject,
  isset,
  lineage,
  peek,
  prop,
  requireClass,
  shortName,
  str,
  toInt,
  type MaybePromise,
  type Mixed,
  type PhpClass,
  type Value,
} from '../../../php/core.js';
import { PHP_SESSION_NONE, function_exists, is_writable, session_status, trim } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import type { BaseConnection } from '../database/connection/connection.js';
import { esc } from '../view/escape.js';
import { classNamed } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { appConstant, normalPath } from '../wiring/files.js';
import { listOf, pairsOf, stripEnd } from '../wiring/reading.js';
import { request, session } from '../wiring/services.js';

export function app_timezone(): string {
  return configOf('App').appTimezone;
}

/** A path with the name of the app's folder that holds it in place of that folder. */
export function clean_path(path: Value): string {
  const full = str(path).startsWith('/') ? normalPath(str(path)) : str(path);
  const name = ['APPPATH', 'SYSTEMPATH', 'FCPATH', 'VENDORPATH', 'ROOTPATH'].find(
    (one) => appConstant(one) && full.startsWith(appConstant(one)),
  );
  return name ? `${name}/${full.slice(appConstant(name).length)}` : full;
}

/** A connection to a database group, shared unless told otherwise. It connects at the first query. */
export function db_connect(db: Value = null, getShared: Value = true): BaseConnection {
  return callStatic(classNamed('Config\\Database'), 'connect', db, getShared);
}

/** A field that `withInput()` kept from the request before, escaped. */
export function old(key: Value, fallback: Value = null, escape: Value = 'html'): MaybePromise<Mixed> {
  return after(session_status() === PHP_SESSION_NONE && session(), () => {
    const value = request().getOldInput(key);
    return value === null ? fallback : escape === false ? value : esc(value, escape);
  });
}

export function function_usable(functionName: Value): boolean {
  return function_exists(functionName);
}

export function is_really_writable(file: Value): boolean {
  return is_writable(file);
}

export function is_windows(): boolean {
  return process.platform === 'win32';
}

/** What closes a void element: nothing in HTML5. */
export function _solidus(docTypesConfig: Mixed = null): string {
  return flags().html5VoidElements && bool((docTypesConfig ?? configOf('DocTypes') ?? { html5: true }).html5)
    ? ''
    : ' /';
}

/** Text without control characters, other than tabs and line breaks, and by default without their URL encodings. */
export function remove_invisible_characters(subject: Value, urlEncoded: Value = true): string {
  const invisible = bool(urlEncoded)
    ? /%0[0-8bcef]|%1[\da-f]|[\0-\x08\v\f\x0e-\x1f\x7f]/g
    : /[\0-\x08\v\f\x0e-\x1f\x7f]/g;
  let clean = str(subject);
  for (let shorter; (shorter = clean.replace(invisible, '')) !== clean;) clean = shorter;
  return clean;
}

/** A setting of `Config\App` with a trailing slash. */
export function slash_item(item: Value): string | null {
  if (!hasProp(configOf('App'), str(item))) return null;
  const value = trim(prop(configOf('App'), item));
  return value && `${stripEnd(value, '/')}/`;
}

/** Attributes as they stand in a tag, each after a space; or as the features of `window.open`. */
export function stringify_attributes(attributes: Value, js: Value = false): string {
  if (!bool(attributes)) return '';
  if (typeof attributes === 'string') return ` ${attributes}`;
  const pairs = pairsOf(attributes);
  return bool(js)
    ? pairs.map(([name, value]) => `${name}=${str(esc(value, 'js'))}`).join(',')
    : pairs
        .map(([name, value]) => ` ${name}="${str(esc(value, flags().attributesFullyEscaped ? 'attr' : 'html'))}"`)
        .join('');
}

/** A class's name without its namespace. */
export function class_basename(subject: Value): string {
  return shortName(isObject(subject) ? className(subject) : str(subject));
}

function traitsOf(classes: readonly PhpClass[]): PhpClass[] {
  return classes.flatMap((cls) => classInfo(cls).uses ?? []).flatMap((trait) => [trait, ...traitsOf([trait])]);
}

function byName(classes: readonly PhpClass[]): PhpArray {
  return PhpArray.fromEntries(classes.map((cls) => [className(cls), className(cls)]));
}

/** The traits of a class, its ancestors and those traits. */
export function class_uses_recursive(subject: Value): PhpArray {
  return byName(traitsOf(lineage(requireClass(subject)).reverse()));
}

export function trait_uses_recursive(trait: Value): PhpArray {
  return byName(traitsOf([requireClass(trait)]));
}

/** A backtrace as numbered lines. */
export function render_backtrace(backtrace: Value): string {
  const lines = listOf(backtrace).map((frame, at) => {
    const place = isset(frame, 'file')
      ? `${clean_path(peek(frame, 'file'))}(${toInt(peek(frame, 'line'))})`
      : '[internal function]';
    return `${String(at + 1).padStart(2)} ${place}: ${['class', 'type', 'function'].map((key) => str(peek(frame, key))).join('')}()`;
  });
  return lines.join('\n');
}
