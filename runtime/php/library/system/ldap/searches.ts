// Searching a directory, and reading what was found.
import type { Entry, Filter } from 'ldapts';
import { PhpArray, Resource, bool, fromBytes, str, toArray, toInt, warning, wrongType } from '../../../core.js';
import type { MaybePromise, Mixed, Value } from '../../../core.js';
import { LDAP_OPT_DEREF, LDAP_OPT_SIZELIMIT } from './connections.js';
import { LDAP_OPT_TIMELIMIT, ldapts, withLink } from './link.js';

type Attribute = [name: string, values: string[]];

class Found extends Resource {
  next: Found | false = false;
  readonly dn: string;
  readonly attributes: Attribute[];

  constructor({ dn, ...rest }: Entry, namesOnly: boolean) {
    super('ldap result entry');
    this.dn = dn;
    const text = (one: string | Buffer): string => (typeof one === 'string' ? one : fromBytes(one));
    const all = Object.entries(rest).map(([name, values]): Attribute => [name, [values].flat().map(text)]);
    // ldapts adds the attributes that were asked for and not found.
    this.attributes = all.filter(([, values]) => values.length || namesOnly);
  }
}

class Results extends Resource {
  constructor(readonly entries: Found[]) {
    super('ldap result');
    for (const [at, entry] of entries.entries()) entry.next = entries[at + 1] ?? false;
  }
}

const SCOPES = { ldap_search: 'sub', ldap_list: 'one', ldap_read: 'base' } as const;
const ALIASES = ['never', 'search', 'find', 'always'] as const;

function parsedFilter(filter: string): Filter | undefined {
  try {
    return ldapts().FilterParser.parseString(filter);
  } catch {
    return undefined;
  }
}

function search(caller: keyof typeof SCOPES, ldap: Value, base: Value, text: Value, rest: Value[]): Mixed {
  const [attributes, namesOnly, size, time, deref] = rest;
  return withLink(caller, ldap, async (link) => {
    const setting = (given: Value, option: number): number =>
      toInt(given ?? -1) < 0 ? (link.options.get(option) ?? 0) : toInt(given);
    const filter = parsedFilter(str(text));
    if (!filter) return link.fail(`${caller}(): Search`);
    const options = {
      filter,
      scope: SCOPES[caller],
      attributes: toArray(attributes).values().map(str),
      returnAttributeValues: !bool(namesOnly),
      sizeLimit: setting(size, LDAP_OPT_SIZELIMIT),
      timeLimit: setting(time, LDAP_OPT_TIMELIMIT),
      derefAliases: ALIASES[setting(deref, LDAP_OPT_DEREF)],
    };
    const answer = await link.attempt(`${caller}(): Search`, (client) => client.search(str(base), options));
    return answer && new Results(answer.searchEntries.map((entry) => new Found(entry, bool(namesOnly))));
  });
}

/** `rest` is the attributes, whether to leave out their values, the limits of size and time, and how to follow aliases. */
export function ldap_search(ldap: Value, base: Value, filter: Value, ...rest: Value[]): MaybePromise<Mixed> {
  return search('ldap_search', ldap, base, filter, rest);
}

export function ldap_list(ldap: Value, base: Value, filter: Value, ...rest: Value[]): MaybePromise<Mixed> {
  return search('ldap_list', ldap, base, filter, rest);
}

export function ldap_read(ldap: Value, base: Value, filter: Value, ...rest: Value[]): MaybePromise<Mixed> {
  return search('ldap_read', ldap, base, filter, rest);
}

function withResults<T>(caller: string, result: Value, work: (entries: Found[]) => T): T {
  return result instanceof Results ? work(result.entries) : wrongType(caller, 2, 'result', 'LDAP\\Result', result);
}

function withEntry<T>(caller: string, entry: Value, work: (entry: Found) => T): T {
  return entry instanceof Found ? work(entry) : wrongType(caller, 2, 'entry', 'LDAP\\ResultEntry', entry);
}

function countedList(values: Mixed[]): PhpArray {
  const list = new PhpArray().set('count', values.length);
  for (const value of values) list.push(value);
  return list;
}

function attributeTable(attributes: Attribute[]): PhpArray {
  const table = new PhpArray();
  for (const [at, [name, values]] of attributes.entries()) table.set(name, countedList(values)).set(at, name);
  return table.set('count', attributes.length);
}

export function ldap_count_entries(_ldap: Value, result: Value): number {
  return withResults('ldap_count_entries', result, ({ length }) => length);
}

export function ldap_get_entries(_ldap: Value, result: Value): PhpArray | false {
  const row = ({ dn, attributes }: Found): PhpArray =>
    attributeTable(attributes.map(([name, values]) => [name.toLowerCase(), values])).set('dn', dn);
  return withResults('ldap_get_entries', result, (entries) => countedList(entries.map(row)));
}

export function ldap_first_entry(_ldap: Value, result: Value): Mixed {
  return withResults('ldap_first_entry', result, ([first]) => first ?? false);
}

export function ldap_next_entry(_ldap: Value, entry: Value): Mixed {
  return withEntry('ldap_next_entry', entry, ({ next }) => next);
}

export function ldap_get_dn(_ldap: Value, entry: Value): string | false {
  return withEntry('ldap_get_dn', entry, ({ dn }) => dn);
}

export function ldap_get_attributes(_ldap: Value, entry: Value): PhpArray {
  return withEntry('ldap_get_attributes', entry, ({ attributes }) => attributeTable(attributes));
}

export function ldap_get_values(_ldap: Value, entry: Value, attribute: Value): PhpArray | false {
  return withEntry('ldap_get_values', entry, ({ attributes }) => {
    const [, values] = attributes.find(([name]) => name.toLowerCase() === str(attribute).toLowerCase()) ?? [];
    if (values) return PhpArray.list(values).set('count', values.length);
    warning('ldap_get_values(): Cannot get the value(s) of attribute Decoding error');
    return false;
  });
}

export function ldap_get_values_len(ldap: Value, entry: Value, attribute: Value): PhpArray | false {
  return ldap_get_values(ldap, entry, attribute);
}

export function ldap_free_result(result: Value): boolean {
  return withResults('ldap_free_result', result, () => true);
}
