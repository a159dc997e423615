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
  langClassRenamed: flag('The language class is `Lang`, not `Language`', { '1.4': false, '2.0': true }),
  dbErrorPage: flag<'general' | 'database'>('The heading of a database error page', {
    '1.4': 'general',
    '1.6': 'database',
  }),
  whereCompletesIs: flag("`where('a IS NOT', NULL)` is given its `NULL` even when no space ends the key", {
    '1.4': true,
    '3.1.2': false,
  }),
  whereInSkipsBadValues: flag('Without `CI_DEBUG`, `whereIn()` ignores a call whose values are no array', {
    '1.4': true,
    '4.3': false,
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
  tableCountResetsQuery: flag('`count_all` forgets the query that has been built', { '1.4': false, '2.1': true }),
  resultCountIsText: flag('`count_all_results` gives a string', { '1.4': true, '2.0': false }),
  selectEscapeSticks: flag("`select`'s second argument turns quoting off for the rest of the request", {
    '1.4': false,
    '1.7': true,
    '2.0.3': false,
  }),
  joinAddsPrefix: flag('`join` adds the table prefix', { '1.4': false, '1.5': true }),
  whereEquals: flag("What Active Record's `where` puts after a bare name", { '1.4': ' =', '2.0': ' = ' }),
  havingQuotesValues: flag('`having` puts quotes around its value', { '1.4': true, '1.6': false, '2.0': true }),
  likeSideNone: flag("`like` knows the side 'none'", { '1.4': false, '2.1.1': true }),
  limitIsInteger: flag('`limit` casts its arguments', { '1.4': false, '2.1': true }),
  offsetIsInteger: flag('`offset` casts its argument', { '1.4': false, '2.2.4': true }),
  limitZeroCounts: flag('A limit of 0 gives a LIMIT clause', { '3.0': false, '3.1.9': true }),
  offsetAloneLimits: flag('An offset with no limit gives a LIMIT clause', { '3.0': false, '3.1.1': true }),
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
    '3.1': 'distinct groupby',
    '3.1.3': 'distinct groupby cache_groupby',
    '3.1.5': 'distinct limit offset groupby cache_groupby',
    '3.1.12': 'distinct limit offset groupby cache_groupby having',
  }),
  countDropsOrder: flag('`count_all_results` leaves out ORDER BY', { '3.0': false, '3.0.5': true }),
  forgeColumnsNotNull: flag('The 1.x and 2.x forge makes a column NOT NULL unless told otherwise', {
    '1.4': false,
    '2.0': true,
  }),

  writesGiveBoolean: flag('`query` gives true or false for a write or a failure, not a result object', {
    '4.0': false,
    '4.1.2': true,
  }),
  queryFailureFailsTransaction: flag('A query that throws also rolls its transaction back', {
    '4.0': false,
    '4.2.1': true,
  }),
  queryFailureWrapped: flag(
    "A failed query throws DatabaseException, not the driver's own, and inside a transaction only after `transException`",
    { '4.0': false, '4.3': true },
  ),
  connectFailureExplained: flag('"Unable to connect to the database" is followed by the reasons', {
    '4.0': false,
    '4.1.2': true,
  }),
  writeMayStartWithCte: flag('A statement that starts with WITH may be a write, and one with RETURNING is not', {
    '4.0': false,
    '4.4.7': true,
  }),
  sqliteErrorsBare: flag("SQLite's errors do not start with the name of PHP's method", { '4.0': false, '4.5': true }),
  transactionsStopAutocommit: flag('A MySQL transaction also turns autocommit off, so it outlives a change of schema', {
    '4.0': true,
    '4.6.5': false,
  }),
  negativeNumbersQuoted: flag('`escape` puts quotes around a negative number', { '4.0': true, '4.1.6': false }),
  unescapedNamesUntouched: flag('With escaping off, a column gets no prefix and `select` does not split at commas', {
    '4.0': false,
    '4.2.2': true,
  }),
  nullColumnAloneUnescaped: flag('A column that starts with NULL does not turn escaping off for those after it', {
    '4.0': false,
    '4.5.4': true,
  }),
  joinKeepsBareConditions: flag('A part of a join condition that has no operator is left alone', {
    '4.0': false,
    '4.5.2': true,
  }),
  setTakesText: flag('`set` with a name turns its value into text', { '4.0': true, '4.1.5': false }),
  setQuotesColumns: flag('`set` quotes the column even with escaping off', { '4.0': false, '4.1.5': true }),
  likeQuotesLoweredColumn: flag('A case-insensitive `like` quotes the column inside LOWER()', {
    '4.0': false,
    '4.1.5': true,
  }),
  orderNeedsField: flag('`orderBy` with no field does nothing, even in random order', { '4.0': false, '4.1.4': true }),
  whereKeySplitEarly: flag('`where` finds the operator of a key without its operand', { '4.0': false, '4.3': true }),
  zeroIsAnOperand: flag('A 0 on the right of a comparison is set off by a space', { '4.0': false, '4.5.8': true }),
  subqueryKeepsBuilder: flag('Using a builder as a subquery does not reset it', { '4.0': false, '4.2.5': true }),
  writesDropAlias: flag("An insert or delete leaves out the table's alias", { '4.0': false, '4.2.2': true }),
  batchesJoinData: flag(
    'Batch updates join a table of values instead of using CASE, and misuse throws by DBDebug instead of CI_DEBUG',
    { '4.0': false, '4.3': true },
  ),
  batchesCastValues: flag("On PostgreSQL, a batch's values are cast to their columns' types", {
    '4.0': false,
    '4.4.5': true,
  }),
  limitZeroConfigurable: flag('`Config\\Feature::$limitZeroAsAll` decides what a limit of 0 means', {
    '4.0': false,
    '4.5': true,
  }),
  foreignKeysGrouped: flag(
    '`getForeignKeyData` gives one entry per key, by name, and `dropForeignKey` adds no prefix to the name',
    { '4.0': false, '4.3': true },
  ),
  primaryKeyReplaced: flag('A second primary key replaces the first instead of adding columns to it', {
    '4.0': false,
    '4.3': true,
  }),
  modifiedColumnsNullable: flag('On PostgreSQL, `modifyColumn` makes a column nullable unless told otherwise', {
    '4.0': false,
    '4.3.4': true,
  }),
  createTableChecksFirst: flag('`createTable` asks whether the table exists instead of saying IF NOT EXISTS', {
    '4.0': false,
    '4.2.5': true,
  }),
  modelHasBase: flag(
    "A model has `beforeFind`, tells its events the method, prepares the rows of a batch, and keeps `set`'s escaping by column",
    { '4.0': false, '4.0.5': true },
  ),
  modelErrorsAsArray: flag("A model's `errors` gives a database error in an array", { '4.0': false, '4.1.2': true }),
  modelPageClamped: flag('`paginate` gives the last page for a page past the end', { '4.0': false, '4.1.5': true }),
  modelSharesPager: flag('`paginate` uses the shared pager', { '4.0': false, '4.2.2': true }),
  modelResetsValidation: flag('Each validation by a model starts without earlier rules and errors', {
    '4.0': false,
    '4.2': true,
  }),
  modelHidesCompiledSql: flag("A model refuses the builder's `getCompiled…` methods", { '4.0': false, '4.2': true }),
  softDeleteSkipsDeleted: flag('A soft delete leaves rows that are already deleted alone', {
    '4.0': false,
    '4.2': true,
  }),
  modelKeepsCleanRules: flag(
    'An update follows `$cleanValidationRules` instead of always skipping the rules of absent fields',
    { '4.0': false, '4.2.7': true },
  ),
  modelInsertKeepsKey: flag('A key that is not generated is inserted even if it is not an allowed field', {
    '4.0': false,
    '4.2.11': true,
  }),
  modelGuardsWrites: flag('A model refuses an update without conditions and a boolean key, and has batch events', {
    '4.0': false,
    '4.3': true,
  }),
  modelBatchSendsWholeRows: flag('`updateBatch` writes every attribute of an entity and insists on the index', {
    '4.0': false,
    '4.3.8': true,
  }),
  modelKeyMayBeZero: flag("`save` updates when the key is 0, and an entity's key is not added to its changes", {
    '4.0': false,
    '4.4.4': true,
  }),
  emptyColumnIsArray: flag('`findColumn` gives an empty array for no rows, not null', { '4.0': false, '4.5.6': true }),
  modelCasts: flag("A model's `$casts` converts its fields", { '4.0': false, '4.5': true }),
  modelValidationLazy: flag('A model makes its validator when it first validates', { '4.0': false, '4.5': true }),
  modelChecksKeys: flag('A model refuses empty and zero keys, and casts the rows of a batch', {
    '4.0': false,
    '4.7': true,
  }),
  entityHidesMappedColumns: flag("An entity's `toArray` gives a mapped column only under its new name", {
    '4.0': false,
    '4.0.5': true,
  }),
  unknownCastThrows: flag('A cast to a type that has no handler throws', { '4.0': false, '4.5': true }),
  entityMapsEverywhere: flag('`isset` and `unset` follow the data map', { '4.0': false, '4.2': true }),
  entityChangeFollowsMap: flag('`hasChanged` follows the data map', { '4.0': false, '4.2.2': true }),
  entityComparesDeeply: flag('An entity notices a change inside an object or array attribute', {
    '4.0': false,
    '4.7': true,
  }),
};
