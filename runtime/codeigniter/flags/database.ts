import { flag } from './flag.js';

export const databaseFlags = {
  sqlBuilder: flag<'active-record' | 'query-builder'>('Which builder `$this->db` has', {
    '1.4': 'active-record',
    '3.0': 'query-builder',
  }),
  identifierQuoting: flag<'none' | 'words' | 'first-word' | 'aliases'>(
    'What the builder quotes: nothing, every word, the name before the first space, or names and their aliases',
    { '1.4': 'none', '1.6': 'words', '1.7': 'first-word', '3.0': 'aliases' },
  ),
  dbConfigPerEnvironment: flag('config/database.php may be overridden in an environment folder', {
    '1.4': false,
    '2.0.1': true,
  }),
  dbConnectionCharset: flag<'server' | 'collation' | 'charset'>(
    "The connection's character set: the server's, `char_set` with `dbcollat`, or `char_set` alone",
    { '1.4': 'server', '1.6': 'collation', '2.0.3': 'charset' },
  ),
  dbStrictOn: flag<'ignored' | 'replaces' | 'adds' | 'adds-or-removes'>("What `stricton` does to MySQL's SQL mode", {
    '1.4': 'ignored',
    '2.0': 'replaces',
    '3.0.1': 'adds',
    '3.0.4': 'adds-or-removes',
  }),
  dbSelectsAfterConnecting: flag('An unknown database is "Unable to select", not "Unable to connect"', {
    '1.4': true,
    '3.0': false,
  }),
  dbErrorPage: flag<'general' | 'database'>('The heading of a database error page', {
    '1.4': 'general',
    '1.6': 'database',
  }),
  bindsSkipQuoted: flag<'' | "'" | `'"`>(
    'The quotes inside which `?` is no marker; with none, arrays are no lists either',
    {
      '1.4': '',
      '3.0': "'",
      '3.1.3': `'"`,
    },
  ),
  escapeTakesObjects: flag('`escape` quotes objects and the values of arrays', { '1.4': false, '3.0': true }),
  likeEscape: flag<'none' | 'backslash' | 'clause'>('How wildcards in a LIKE value are escaped on MySQL', {
    '1.4': 'none',
    '1.7.2': 'backslash',
    '3.0': 'clause',
  }),
  writeStatements: flag('The statements for which `query` gives TRUE and no result', {
    '1.4': 'INSERT|UPDATE|DELETE|REPLACE|CREATE|DROP|LOAD DATA|COPY|ALTER|GRANT|REVOKE|LOCK|UNLOCK',
    '1.6': 'SET|INSERT|UPDATE|DELETE|REPLACE|CREATE|DROP|LOAD DATA|COPY|ALTER|GRANT|REVOKE|LOCK|UNLOCK',
    '1.7': 'SET|INSERT|UPDATE|DELETE|REPLACE|CREATE|DROP|TRUNCATE|LOAD DATA|COPY|ALTER|GRANT|REVOKE|LOCK|UNLOCK',
    '3.0':
      'SET|INSERT|UPDATE|DELETE|REPLACE|CREATE|DROP|TRUNCATE|LOAD|COPY|ALTER|RENAME|GRANT|REVOKE|LOCK|UNLOCK|REINDEX|MERGE',
  }),
  transactionsNest: flag('Only the outermost transaction begins and ends, and only its queries can fail it', {
    '1.4': false,
    '3.0.3': true,
  }),
  transactionBeginsClean: flag('A new transaction forgets an earlier failure', { '1.4': false, '3.1.6': true }),
  missingRow: flag<'false' | 'array' | 'null'>('What `row()` gives when there is none', {
    '1.4': 'false',
    '1.5': 'array',
    '3.0': 'null',
  }),
  resultClasses: flag('`result()` and `row()` take a class name', { '1.4': false, '2.0': true }),
  fieldListCached: flag('`list_fields` asks once for each table', { '1.4': true, '3.1.10': false }),
  fieldDataFrom: flag<'first-row' | 'describe' | 'columns'>("Where `field_data` learns of a table's columns", {
    '1.4': 'first-row',
    '2.1': 'describe',
    '3.0': 'columns',
  }),
  resultFieldTypeNames: flag("A mysqli result's `field_data` names the types", { '1.4': false, '3.1.6': true }),
  tableCountIsText: flag('`count_all` gives a string', { '1.4': true, '1.6': false }),
  resultCountIsText: flag('`count_all_results` gives a string', { '1.4': true, '2.0': false }),
  selectEscapeSticks: flag("`select`'s second argument turns quoting off for the rest of the request", {
    '1.4': false,
    '1.7': true,
    '2.0.3': false,
  }),
  whereEquals: flag("What Active Record's `where` puts after a bare name", { '1.4': ' =', '2.0': ' = ' }),
  havingQuotesValues: flag('`having` puts quotes around its value', { '1.4': true, '1.6': false, '2.0': true }),
  likeSideNone: flag("`like` knows the side 'none'", { '1.4': false, '2.1.1': true }),
  limitIsInteger: flag('`limit` casts its arguments', { '1.4': false, '2.1': true }),
  offsetIsInteger: flag('`offset` casts its argument', { '1.4': false, '2.2.4': true }),
  limitZeroCounts: flag('A limit of 0, or an offset alone, gives a LIMIT clause', { '3.0': false, '3.1.9': true }),
  whereValueKeptApart: flag(
    'A `where` value is added after the names are quoted, so its text cannot be mistaken for SQL',
    { '3.0': false, '3.1.8': true },
  ),
  builderKnowsFullJoin: flag('The builder knows FULL joins and NOT BETWEEN', { '3.0': false, '3.1.12': true }),
  prefixSeenPastQuote: flag('A quoted table name that has the prefix does not get it again', {
    '3.0': false,
    '3.1.7': true,
  }),
  countWrapsQueryWith: flag('The parts for which `count_all_results` counts a subquery', {
    '3.0': 'distinct',
    '3.1.1': 'distinct limit offset',
    '3.1.3': 'distinct limit offset groupby cache_groupby',
    '3.1.12': 'distinct limit offset groupby cache_groupby having',
  }),
  countDropsOrder: flag('`count_all_results` leaves out ORDER BY', { '3.0': false, '3.0.5': true }),
  forgeColumnsNotNull: flag('The 1.x and 2.x forge makes a column NOT NULL unless told otherwise', {
    '1.4': false,
    '2.0': true,
  }),
};
