import { existsSync, readFileSync } from 'node:fs';
import { perProgram, perRequest, str, toInt, type Value } from '../../../core.js';
import { LC_MESSAGES, setlocale } from '../../text/index.js';
import { getenv } from '../core/environment.js';
import { realpath } from '../filesystem/status.js';
import { readCatalogue, type Catalogue } from './catalogue.js';

const state = perRequest(() => ({ domain: 'messages', folders: new Map<string, string>() }));
/** As in PHP, a catalogue is read once for the life of the process. */
const catalogues = perProgram(() => new Map<string, Catalogue>());

function cataloguesOf(domain: string): Catalogue[] {
  const [folder, locale] = [state().folders.get(domain), str(setlocale(LC_MESSAGES, '0'))];
  if (!folder || locale === 'C') return [];
  const languages = (str(getenv('LANGUAGE')) || locale).split(':').flatMap((name) => [name, name.split('.')[0], name.split(/[._]/)[0]]);
  return languages.flatMap((language) => {
    const path = `${folder}/${language}/LC_MESSAGES/${domain}.mo`;
    if (!catalogues().has(path) && existsSync(path)) catalogues().set(path, readCatalogue(readFileSync(path)));
    return catalogues().get(path) ?? [];
  });
}

export function textdomain(domain: Value = null): string {
  return (state().domain = str(domain) || state().domain);
}

export function bindtextdomain(domain: Value, directory: Value = null): string | false {
  const folder = directory == null ? (state().folders.get(str(domain)) ?? false) : realpath(directory);
  if (folder) state().folders.set(str(domain), folder);
  return folder;
}

/** Messages keep their catalogue's encoding, so only UTF-8 is accepted. */
export function bind_textdomain_codeset(_domain: Value, codeset: Value): string | false {
  return /^utf-?8$/i.test(str(codeset)) && str(codeset);
}

export function dgettext(domain: Value, message: Value): string {
  const text = str(message);
  return cataloguesOf(str(domain)).find(({ messages }) => messages.has(text))?.messages.get(text)![0] ?? text;
}

export function dngettext(domain: Value, singular: Value, plural: Value, count: Value): string {
  const catalogue = cataloguesOf(str(domain)).find(({ messages }) => messages.has(str(singular)));
  return catalogue?.messages.get(str(singular))![catalogue.pluralForm(toInt(count))] ?? str(toInt(count) === 1 ? singular : plural);
}

export function gettext(message: Value): string {
  return dgettext(state().domain, message);
}

export function ngettext(singular: Value, plural: Value, count: Value): string {
  return dngettext(state().domain, singular, plural, count);
}

export function _(message: Value): string {
  return gettext(message);
}
