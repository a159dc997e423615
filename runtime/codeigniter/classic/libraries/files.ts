import { constants, create, declaredClass, defineProp, require_once, toArray } from '../../../php/core.js';
import type { PhpModule, Scope } from '../../../php/core.js';
import type { AppSettings } from '../../framework.js';
import { compareVersions } from '../../versions.js';
import { configVariables } from './config-file.js';
import * as stock from './index.js';
import { MESSAGES } from './language/messages.js';
import { get_instance } from './services.js';

type ClassName = keyof typeof stock;
type Files = Record<string, () => PhpModule>;

/** A file of libraries/, the releases that have it (from the first, up to but not including the second), and its classes. */
type Row = readonly [file: string, from: string, until: string, ...classes: ClassName[]];

const LIBRARIES: readonly Row[] = [
  ['Cache/Cache', '2.0', '4', 'CI_Cache'],
  ['Cache/drivers/Cache_apc', '2.0', '4', 'CI_Cache_apc'],
  ['Cache/drivers/Cache_dummy', '2.0', '4', 'CI_Cache_dummy'],
  ['Cache/drivers/Cache_file', '2.0', '4', 'CI_Cache_file'],
  ['Cache/drivers/Cache_memcached', '2.0', '4', 'CI_Cache_memcached'],
  ['Cache/drivers/Cache_redis', '3.0', '4', 'CI_Cache_redis'],
  ['Cache/drivers/Cache_wincache', '3.0', '4', 'CI_Cache_wincache'],
  ['Driver', '2.0', '4', 'CI_Driver_Library', 'CI_Driver'],
  ['Email', '1.4', '4', 'CI_Email'],
  ['Encrypt', '1.4', '4', 'CI_Encrypt'],
  ['Encryption', '3.0', '4', 'CI_Encryption'],
  ['Form_validation', '1.7', '4', 'CI_Form_validation'],
  ['Ftp', '1.5', '4', 'CI_FTP'],
  ['Image_lib', '1.4', '4', 'CI_Image_lib'],
  ['Migration', '2.1', '4', 'CI_Migration'],
  ['Pagination', '1.4', '4', 'CI_Pagination'],
  ['Parser', '1.4', '4', 'CI_Parser'],
  ['Session', '1.4', '3.0', 'CI_Session'],
  ['Session/Session', '3.0', '4', 'CI_Session'],
  ['Session/Session_driver', '3.0', '4', 'CI_Session_driver', 'CI_Session_driver_interface'],
  ['Session/drivers/Session_database_driver', '3.0', '4', 'CI_Session_database_driver'],
  ['Session/drivers/Session_files_driver', '3.0', '4', 'CI_Session_files_driver'],
  ['Session/drivers/Session_redis_driver', '3.0', '4', 'CI_Session_redis_driver'],
  ['Table', '1.5', '4', 'CI_Table'],
  ['Upload', '1.4', '4', 'CI_Upload'],
  ['User_agent', '1.5', '4', 'CI_User_agent'],
  ['Validation', '1.4', '2.0', 'CI_Validation'],
  ['Xmlrpc', '1.4', '4', 'CI_Xmlrpc', 'XML_RPC_Client', 'XML_RPC_Message', 'XML_RPC_Response', 'XML_RPC_Values'],
  ['Xmlrpcs', '1.4', '4', 'CI_Xmlrpcs'],
  ['Zip', '1.5', '4', 'CI_Zip'],
];

/** The file by which 1.4 builds a library and puts it on the controller. */
function initFile(file: string): PhpModule {
  const name = file.toLowerCase();
  return {
    async default(): Promise<void> {
      if (file === 'Xmlrpcs') await initFile('Xmlrpc').default!({});
      if (!declaredClass(`CI_${file}`)) await require_once(`${constants.BASEPATH}libraries/${file}.php`);
      const library = await create(declaredClass(`CI_${file}`)!, toArray(configVariables(name, 'instead')?.config));
      defineProp(get_instance(), name, library);
    },
  };
}

/** The stock libraries of this release that the runtime stands in for, by path inside the system folder. */
export function libraryFiles({ release }: AppSettings): Files {
  const files: Files = {};
  for (const [file, from, until, ...classes] of LIBRARIES) {
    if (compareVersions(release, from) < 0 || compareVersions(release, until) >= 0) continue;
    files[`libraries/${file}.php`] = (): PhpModule => Object.fromEntries(classes.map((name) => [name, stock[name]]));
    if (compareVersions(release, '1.5') < 0)
      files[`init/init_${file.toLowerCase()}.php`] = (): PhpModule => initFile(file);
  }
  return files;
}

/** The libraries' English messages, for an app whose system folder lacks them. */
export function libraryLanguageFiles({ flags }: AppSettings): Files {
  const files: Files = {};
  for (const [name, messages] of Object.entries(MESSAGES)) {
    files[`language/english/${name}_lang.php`] = (): PhpModule => {
      const lines = Object.entries(messages(flags.libraryMessages)).filter(
        ([key]) => !flags.validationUnwordedRules.includes(key),
      );
      return {
        default(scope: Scope): void {
          scope.lang = toArray(scope.lang);
          for (const [key, line] of lines) scope.lang.set(key, line);
        },
      };
    };
  }
  return files;
}
