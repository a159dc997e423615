import { describe, type PhpClass, type PhpModule } from '../../../php/core.js';
import type { AppSettings } from '../../framework.js';
import { BACKENDS } from './backends.js';
import { databaseClass, driverClass } from './drivers.js';
import {
  CI_DB_active_record,
  CI_DB_driver,
  CI_DB_forge,
  CI_DB_query_builder,
  CI_DB_result,
  CI_DB_utility,
  DB,
} from './index.js';
import { RESULT_CLASSES } from './result.js';

function subclass(base: PhpClass, name: string): PhpModule {
  const made = class extends (base as PhpClass<object>) {};
  describe(made, { name });
  return { [name]: made };
}

/** The files of `system/database` that the runtime stands in for. */
export function databaseFiles({ flags: { sqlBuilder } }: AppSettings): Record<string, () => PhpModule> {
  const files: Record<string, () => PhpModule> = {
    'database/DB.php': () => ({ DB, CI_DB: databaseClass(sqlBuilder) }),
    'database/DB_driver.php': () => ({ CI_DB_driver }),
    'database/DB_result.php': () => ({ CI_DB_result }),
    'database/DB_forge.php': () => ({ CI_DB_forge }),
    'database/DB_utility.php': () => ({ CI_DB_utility }),
    ...(sqlBuilder === 'query-builder'
      ? { 'database/DB_query_builder.php': () => ({ CI_DB_query_builder }) }
      : { 'database/DB_active_rec.php': () => ({ CI_DB_active_record }) }),
  };
  for (const name of Object.keys(BACKENDS)) {
    const [driver, subdriver] = name.split('_');
    const stem = `database/drivers/${driver}/${subdriver ? 'subdrivers/' : ''}${name}`;
    files[`${stem}_driver.php`] = () => ({ [`CI_DB_${name}_driver`]: driverClass(name, sqlBuilder) });
    files[`${stem}_forge.php`] = () => subclass(CI_DB_forge, `CI_DB_${name}_forge`);
    if (subdriver) continue;
    files[`${stem}_result.php`] = () => ({ [`CI_DB_${name}_result`]: RESULT_CLASSES[`CI_DB_${name}_result`] });
    files[`${stem}_utility.php`] = () => subclass(CI_DB_utility, `CI_DB_${name}_utility`);
  }
  return files;
}
