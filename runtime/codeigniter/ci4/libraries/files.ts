import * as array from './helpers/array.js';
import type { PhpModule, Scope } from '../../../php/core.js';
import { errorList, singleError } from './validation/views.js';

const template = (render: (scope: Scope) => void) => (): PhpModule => ({ default: render });

/** The helpers and views of the system folder that the libraries stand in for, by path inside it. */
export const libraryFiles: Readonly<Record<string, () => PhpModule>> = {
  'Helpers/array_helper.php': () => array,
  'Validation/Views/list.php': template(errorList),
  'Validation/Views/single.php': template(singleError),
};
