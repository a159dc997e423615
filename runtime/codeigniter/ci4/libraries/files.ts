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

/** The helpers and views of the system folder that the libraries stand in for, by path inside it. */
export const libraryFiles: Readonly<Record<string, () => PhpModule>> = {
  'Helpers/array_helper.php': () => array,
  'Helpers/cookie_helper.php': () => cookie,
  'Helpers/date_helper.php': () => date,
  'Helpers/filesystem_helper.php': () => filesystem,
  'Helpers/form_helper.php': () => form,
  'Helpers/html_helper.php': () => html,
  'Helpers/inflector_helper.php': () => inflector,
  'Helpers/number_helper.php': () => number,
  'Helpers/security_helper.php': () => security,
  'Helpers/text_helper.php': () => text,
  'Helpers/xml_helper.php': () => xml,
  'Pager/Views/default_full.php': template(fullLinks),
  'Pager/Views/default_simple.php': template(simpleLinks),
  'Pager/Views/default_head.php': template(headLinks),
  'Validation/Views/list.php': template(errorList),
  'Validation/Views/single.php': template(singleError),
};
