// The database layer of CodeIgniter 1.x to 3.x.
export { CI_DB_active_record } from './active-record/active-record.js';
export { CI_DB_query_builder } from './builder/builder.js';
export { CI_DB_driver } from './driver/driver.js';
export {
  CI_DB,
  CI_DB_mysql_driver,
  CI_DB_mysqli_driver,
  CI_DB_postgre_driver,
  CI_DB_sqlite_driver,
  CI_DB_sqlite3_driver,
  CI_DB_pdo_mysql_driver,
  CI_DB_pdo_pgsql_driver,
  CI_DB_pdo_sqlite_driver,
} from './drivers.js';
export { CI_DB_forge } from './forge/forge.js';
export { CI_DB_utility } from './forge/utility.js';
export { DB, loadForge, loadUtility, queueWrite } from './load.js';
export {
  CI_DB_result,
  CI_DB_mysql_result,
  CI_DB_mysqli_result,
  CI_DB_postgre_result,
  CI_DB_sqlite_result,
  CI_DB_sqlite3_result,
  CI_DB_pdo_result,
} from './result.js';
