// The database layer of CodeIgniter 1.x to 3.x.
export { CI_DB_active_record } from './active-record/active-record.js';
export { CI_DB_query_builder } from './builder/builder.js';
export { CI_DB_driver } from './driver/driver.js';
export { CI_DB } from './drivers.js';
export { CI_DB_forge } from './forge/forge.js';
export { CI_DB_utility } from './forge/utility.js';
export { DB, loadForge, loadUtility, queueWrite } from './load.js';
export { CI_DB_result } from './result.js';
