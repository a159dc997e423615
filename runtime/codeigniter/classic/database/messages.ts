/** The English of `db_lang.php`, for an app that has no copy of it. */
export const MESSAGES: Readonly<Record<string, string>> = {
  db_error_heading: 'A Database Error Occurred',
  db_unable_to_connect: 'Unable to connect to your database server using the provided settings.',
  db_unable_to_select: 'Unable to select the specified database: %s',
  db_unable_to_set_charset: 'Unable to set client connection character set: %s',
  db_unable_to_drop: 'Unable to drop the specified database.',
  db_invalid_query: 'The query you submitted is not valid.',
  db_must_set_table: 'You must set the database table to be used with your query.',
  db_must_use_set: 'You must use the "set" method to update an entry.',
  db_must_use_index: 'You must specify an index to match on for batch updates.',
  db_batch_missing_index: 'One or more rows submitted for batch updating is missing the specified index.',
  db_del_must_use_where: 'Deletes are not allowed unless they contain a "where" or "like" clause.',
  db_field_param_missing: 'To fetch fields requires the name of the table as a parameter.',
  db_unsupported_function: 'This feature is not available for the database you are using.',
  db_unsupported_feature: 'Unsupported feature of the database platform you are using.',
  db_table_name_required: 'A table name is required for that operation.',
};
