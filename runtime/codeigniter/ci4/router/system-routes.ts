import type { Scope } from '../../../php/core.js';
import { flags } from '../../versions.js';
import { PageNotFoundException } from '../exceptions/framework.js';

function refuse(): never {
  throw PageNotFoundException.forPageNotFound();
}

/** `system/Config/Routes.php`, which an app's own route file requires before 4.3. */
export default function systemRoutes({ routes }: Scope): void {
  const { systemRoutes: kind } = flags();
  if (kind !== 'lowerCase' && kind !== 'guards') return;
  routes.add(kind === 'guards' ? 'BaseController(:any)' : 'basecontroller(:any)', refuse);
  routes.add('(:any)/initController', refuse);
}
