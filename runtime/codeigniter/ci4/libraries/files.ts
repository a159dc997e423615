import type { Flags } from '../../versions.js';
import * as array from './helpers/array.js';
import * as cookie from './helpers/cookie.js';
import * as date from './helpers/date.js';
import * as filesystem from './helpers/filesystem.js';
import * as form from './helpers/form.js';
import * as html from './helpers/html.js';
import * as inflector from './helpers/inflector.js';
import * as number from './helpers/number.js';
import * as security from './helpers/security.js';
import * as text from './helpers/text.js';
import * as xml from './helpers/xml.js';
import type { PhpModule, Scope } from '../../../php/core.js';
import { fullLinks, headLinks, simpleLinks } from './pager/views.js';
import { errorList, singleError } from './validation/views.js';

const template = (render: (scope: Scope) => void) => (): PhpModule => ({ default: render });

/** A file of functions as a release has it. One that came in a later release is left for the app to declare. */
export function functionFile(functions: object, { absentHelpers }: Flags): () => PhpModule {
  const present = Object.fromEntries(Object.entries(functions).filter(([name]) => !absentHelpers.includes(name)));
  return () => present;
}

/** The helpers and views of the system folder that the libraries stand in for, by path inside it. */
export function libraryFiles(release: Flags): Record<string, () => PhpModule> {
  const helperFile = (functions: object): (() => PhpModule) => functionFile(functions, release);
  return {
    'Helpers/array_helper.php': helperFile(array),
    'Helpers/cookie_helper.php': helperFile(cookie),
    'Helpers/date_helper.php': helperFile(date),
    'Helpers/filesystem_helper.php': helperFile(filesystem),
    'Helpers/form_helper.php': helperFile(form),
    'Helpers/html_helper.php': helperFile(html),
    'Helpers/inflector_helper.php': helperFile(inflector),
    'Helpers/number_helper.php': helperFile(number),
    'Helpers/security_helper.php': helperFile(security),
    'Helpers/text_helper.php': helperFile(text),
    'Helpers/xml_helper.php': helperFile(xml),
    'Pager/Views/default_full.php': template(fullLinks),
    'Pager/Views/default_simple.php': template(simpleLinks),
    'Pager/Views/default_head.php': template(headLinks),
    'Validation/Views/list.php': template(errorList),
    'Validation/Views/single.php': template(singleError),
  };
}
