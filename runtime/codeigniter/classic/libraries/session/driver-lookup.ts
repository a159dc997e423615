import {
  UnexpectedValueException,
  constants,
  declaredClass,
  isIncludable,
  raise,
  require_once,
} from '../../../../php/core.js';
import { str, type Steps } from '../../../../php/core.js';
import { config_item } from '../services.js';

function* includeFirst(...paths: string[]): Steps<boolean> {
  const found = paths.find(isIncludable);
  if (found) yield require_once(found);
  return found !== undefined;
}

/** Includes a session driver, and gives its class's name: the app's own, the app's extension, or the stock one. */
export function* loadSessionDriver(driver: string): Steps<string> {
  const [own, stock] = [constants.APPPATH, constants.BASEPATH].map((root) => `${root}libraries/Session/`);
  const prefix = str(config_item('subclass_prefix'));
  yield* includeFirst(`${own}Session_driver.php`, `${stock}Session_driver.php`);
  yield* includeFirst(`${own}${prefix}Session_driver.php`);
  const name = `Session_${driver}_driver`;
  yield* includeFirst(`${own}drivers/${name}.php`, `${stock}drivers/${name}.php`);
  if (declaredClass(name)) return name;
  if (!declaredClass(`CI_${name}`))
    raise(UnexpectedValueException, `Session: Configured driver '${driver}' was not found. Aborting.`);
  yield* includeFirst(`${own}drivers/${prefix}${name}.php`);
  return declaredClass(prefix + name) ? prefix + name : `CI_${name}`;
}
