// What PHP says of itself.
import { PhpArray, current, isArray, str, superglobals, toArray, toInt, write, type Value } from '../../../core.js';
import { print_r } from '../../data/variables/index.js';
import { failure } from '../../text/arguments.js';
import { htmlspecialchars } from '../../text/html/index.js';
import { gd_info } from '../gd/images.js';
import { getenv, php_uname } from './environment.js';
import { get_loaded_extensions } from './extensions.js';
import { ini_get_all } from './ini.js';

export const INFO_GENERAL: number = 1;
export const INFO_CREDITS: number = 2;
export const INFO_CONFIGURATION: number = 4;
export const INFO_MODULES: number = 8;
export const INFO_ENVIRONMENT: number = 16;
export const INFO_VARIABLES: number = 32;
export const INFO_LICENSE: number = 64;
export const INFO_ALL: number = 0xffffffff;

type Section = [title: string, rows: Value[][]];

function moduleSection(name: string): Section {
  const details = name === 'gd' ? gd_info().entries() : [];
  const shown = details
    .filter(([, value]) => value)
    .map(([label, value]) => [label, value === true ? 'enabled' : value]);
  return [name, [[`${name === 'gd' ? 'GD' : name} Support`, 'enabled'], ...shown]];
}

function sections(wanted: number): Section[] {
  const { program, exchange } = current();
  const general = [
    ['PHP Version', program.version],
    ['System', php_uname()],
    ['Server API', exchange.sapi],
    ['Runtime', `reignite on Node ${process.version}`],
  ];
  const settings = ini_get_all()
    .entries<PhpArray>()
    .map(([name, one]) => [name, one.get('local_value'), one.get('global_value')]);
  const variables = (['_GET', '_POST', '_COOKIE', '_SERVER'] as const).flatMap((name) =>
    toArray(superglobals[name])
      .entries()
      .map(([key, value]) => [`$${name}['${key}']`, value]),
  );
  const all: [flag: number, ...Section[]][] = [
    [INFO_GENERAL, [`PHP Version ${program.version}`, general]],
    [INFO_CONFIGURATION, ['Configuration', settings]],
    [INFO_MODULES, ...get_loaded_extensions().values().map(moduleSection)],
    [INFO_ENVIRONMENT, ['Environment', toArray(getenv()).entries()]],
    [INFO_VARIABLES, ['PHP Variables', variables]],
  ];
  return all.flatMap(([flag, ...parts]) => (wanted & flag ? parts : []));
}

function cellText(value: Value): string {
  return (isArray(value) ? str(print_r(value, true)) : str(value)) || 'no value';
}

function asHtml([title, rows]: Section): string {
  const cell = (value: Value, at: number): string =>
    `<td class="${at ? 'v' : 'e'}">${htmlspecialchars(cellText(value))} </td>`;
  return `<h2>${title}</h2>\n<table>\n${rows.map((row) => `<tr>${row.map(cell).join('')}</tr>\n`).join('')}</table>\n`;
}

function asText([title, rows]: Section): string {
  return `\n${title}\n\n${rows.map((row) => `${row.map(cellText).join(' => ')}\n`).join('')}`;
}

/**
 * @prints
 * @limit It lists less, in plainer tables.
 */
export function phpinfo(flags: Value = 0xffffffff): boolean {
  const parts = sections(toInt(flags));
  if (current().exchange.sapi === 'cli') write(`phpinfo()\n${parts.map(asText).join('')}`);
  else
    write(
      `<!DOCTYPE html>\n<html><head><title>phpinfo()</title></head>\n<body><div class="center">\n${parts.map(asHtml).join('')}</div></body></html>`,
    );
  return true;
}

/** The configuration takes the place of php.ini. */
export function php_ini_scanned_files(): false {
  return false;
}

/** As in a PHP whose `enable_dl` is off. */
export function dl(_extension_filename: Value): false {
  return failure('dl', "Dynamically loaded extensions aren't enabled");
}
