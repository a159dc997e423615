import { echo, empty, str, type Scope } from '../../../../php/core.js';
import { esc } from '../../view/escape.js';
import { listOf } from '../../wiring/reading.js';

/** `Validation/Views/list.php` */
export function errorList({ errors }: Scope): void {
  if (empty(errors)) return;
  const items = listOf(errors).map((error) => `\t\t\t<li>${str(esc(error))}</li>\n\t\t`);
  echo(`\t<div class="errors" role="alert">\n\t\t<ul>\n\t\t${items.join('')}\t\t</ul>\n\t</div>\n`);
}

/** `Validation/Views/single.php` */
export function singleError({ error }: Scope): void {
  echo(`<span class="help-block">${str(esc(error))}</span>\n`);
}
