import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { current, perRequest, str, toInt, type Value } from '../../../core.js';
import { requestedLocales } from '../strings/locale-state.js';
import { LC_MESSAGES } from '../strings/locale.js';
import { catalogAt, type Catalog } from './catalog.js';

const state = perRequest(() => ({
  domain: 'messages',
  folders: new Map<string, string>(),
  codesets: new Map<string, string>(),
  catalogs: new Map<string, Catalog[]>(),
}));

/** A domain's catalogs for `de_AT.UTF-8`, then `de_AT`, then `de`. */
function catalogsOf(domain: string): Catalog[] {
  const [{ folders, catalogs }, locale] = [state(), requestedLocales()[LC_MESSAGES] ?? 'C'];
  const folder = folders.get(domain);
  if (!folder || !/^[a-z]{2}[\w.@-]*$/.test(locale)) return [];
  const key = join(folder, locale, domain);
  const names = new Set([locale, locale.split(/[.@]/)[0], locale.split(/[_.@]/)[0]]);
  if (!catalogs.has(key))
    catalogs.set(
      key,
      [...names].flatMap((name) => catalogAt(join(folder, name, 'LC_MESSAGES', `${domain}.mo`)) ?? []),
    );
  return catalogs.get(key)!;
}

export function dngettext(domain: Value, singular: Value, plural: Value, count: Value): string {
  const catalog = catalogsOf(str(domain)).find(({ messages }) => messages.has(str(singular)));
  const forms = catalog?.messages.get(str(singular));
  return forms ? (forms[catalog!.pluralForm(toInt(count))] ?? forms[0]) : str(toInt(count) === 1 ? singular : plural);
}

export function dgettext(domain: Value, message: Value): string {
  const id = str(message);
  return (
    catalogsOf(str(domain))
      .find(({ messages }) => messages.has(id))
      ?.messages.get(id)![0] ?? id
  );
}

export function dcgettext(domain: Value, message: Value, category: Value): string {
  return toInt(category) === LC_MESSAGES ? dgettext(domain, message) : str(message);
}

export function dcngettext(domain: Value, singular: Value, plural: Value, count: Value, category: Value): string {
  return dngettext(toInt(category) === LC_MESSAGES ? domain : '', singular, plural, count);
}

export function gettext(message: Value): string {
  return dgettext(state().domain, message);
}

export function _(message: Value): string {
  return gettext(message);
}

export function ngettext(singular: Value, plural: Value, count: Value): string {
  return dngettext(state().domain, singular, plural, count);
}

export function textdomain(domain: Value = null): string {
  return (state().domain = str(domain) || state().domain);
}

/**
 * @differs The language is the one last passed to setlocale(), `LANGUAGE` is not read, and messages keep their catalog's encoding.
 */
export function bindtextdomain(domain: Value, directory: Value = null): string | false {
  if (directory === null) return state().folders.get(str(domain)) ?? '/usr/share/locale';
  const folder = resolve(current().cwd, str(directory));
  if (!existsSync(folder)) return false;
  state().folders.set(str(domain), folder);
  return folder;
}

export function bind_textdomain_codeset(domain: Value, codeset: Value = null): string | false {
  if (codeset !== null) state().codesets.set(str(domain), str(codeset));
  return state().codesets.get(str(domain)) ?? false;
}
