// The statements of the 1.x and 2.x forge, which are MySQL's.
import { isArray, str, toArray, type PhpArray, type Value } from '../../../../php/core.js';
import { attributesOf } from '../../../sql/columns.js';
import { joined, listOf } from '../../../sql/text.js';
import type { CI_DB_driver } from '../driver/driver.js';
import { BACKEND, FLAGS } from '../driver/settings.js';

function column(db: CI_DB_driver, name: Value, attributes: PhpArray): string {
  const part = (key: string, sql: string): string => (attributes.has(key) ? sql : '');
  const [type, constraint] = [str(attributes.get('TYPE')), attributes.get('CONSTRAINT')];
  const values =
    /^(?:enum|set)$/.test(type) && isArray(constraint)
      ? `"${joined(toArray(constraint), '","')}"`
      : joined(listOf(constraint), ',');
  const nullable = attributes.get('NULL') === true ? ' NULL' : ' NOT NULL';
  return [
    db._protect_identifiers(name),
    part('NAME', ` ${db._protect_identifiers(str(attributes.get('NAME')))} `),
    part('TYPE', ` ${type}`),
    part('CONSTRAINT', `(${values})`),
    attributes.get('UNSIGNED') === true ? ' UNSIGNED' : '',
    part('DEFAULT', ` DEFAULT '${str(attributes.get('DEFAULT'))}'`),
    db[FLAGS].forgeColumnsNotNull ? nullable : part('NULL', nullable),
    attributes.get('AUTO_INCREMENT') === true ? ' AUTO_INCREMENT' : '',
  ].join('');
}

export function usesOldStatements(db: CI_DB_driver): boolean {
  return db[FLAGS].sqlBuilder === 'active-record' && db[BACKEND].engine === 'mysql';
}

export function oldColumns(db: CI_DB_driver, fields: PhpArray): string {
  return fields
    .entries()
    .map(([name, given]) => `\n\t${isArray(given) ? column(db, name, attributesOf(given)) : str(given)}`)
    .join(',');
}

export function oldCreateTable(
  db: CI_DB_driver,
  table: string,
  parts: Record<'fields' | 'keys' | 'primary_keys', PhpArray>,
  ifNotExists: boolean,
): string {
  const key = (kind: string, names: Value[]): string =>
    `,\n\t${kind} ${db._protect_identifiers(joined(names, '_'))} (${joined(names.map((name) => db._protect_identifiers(name)))})`;
  const primary = parts.primary_keys.size ? key('PRIMARY KEY', parts.primary_keys.values()) : '';
  const body =
    oldColumns(db, parts.fields) +
    primary +
    parts.keys
      .values()
      .map((names) => key('KEY', listOf(names)))
      .join('');
  const options = `DEFAULT CHARACTER SET ${str(db.char_set)} COLLATE ${str(db.dbcollat)}`;
  return `CREATE TABLE ${ifNotExists ? 'IF NOT EXISTS ' : ''}${db._escape_identifiers(table)} (${body}\n) ${options};`;
}
