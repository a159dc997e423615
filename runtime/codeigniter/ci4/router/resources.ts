import { isset, peek, str, type Value } from '../../../php/core.js';
import { ucfirst } from '../../../php/library/index.js';
import { listOf, strip } from '../wiring/reading.js';
import { sanitized } from './changes.js';

type Entry = readonly [action: string, verb: string, path: string];

/** The routes of `resource()`, in order. `#` stands for the id. */
export const RESOURCE_ROUTES: readonly Entry[] = [
  ['index', 'GET', ''],
  ['new', 'GET', '/new'],
  ['edit', 'GET', '/#/edit'],
  ['show', 'GET', '/#'],
  ['create', 'POST', ''],
  ['update', 'PUT', '/#'],
  ['update', 'PATCH', '/#'],
  ['delete', 'DELETE', '/#'],
];

export const WEBSAFE_ROUTES: readonly Entry[] = [
  ...RESOURCE_ROUTES,
  ['delete', 'POST', '/#/delete'],
  ['update', 'POST', '/#'],
];

export const PRESENTER_ROUTES: readonly Entry[] = [
  ['index', 'GET', ''],
  ['show', 'GET', '/show/#'],
  ['new', 'GET', '/new'],
  ['create', 'POST', '/create'],
  ['edit', 'GET', '/edit/#'],
  ['update', 'POST', '/update/#'],
  ['remove', 'GET', '/remove/#'],
  ['delete', 'POST', '/delete/#'],
  ['show', 'GET', '/#'],
  ['create', 'POST', ''],
];

function actionsIn(option: Value): readonly string[] {
  return typeof option === 'string' ? option.split(',') : listOf(option);
}

/** The verb, path and handler of each route that the options leave. */
export function expand(
  entries: readonly Entry[],
  name: string,
  options: Value,
  placeholder: string,
): [string, string, string][] {
  const controller = isset(options, 'controller')
    ? ucfirst(sanitized(str(peek(options, 'controller'))))
    : name
        .split('/')
        .map((part) => ucfirst(part))
        .join('\\');
  const id = `(${strip(str(peek(options, 'placeholder') ?? placeholder), '()')})`;
  const [only, except] = [peek(options, 'only'), actionsIn(peek(options, 'except'))];
  return entries
    .filter(([action]) => (only === null || actionsIn(only).includes(action)) && !except.includes(action))
    .map(([action, verb, path]) => [
      verb,
      name + path.split('#').join(id),
      `${controller}::${action}${path.includes('#') ? '/$1' : ''}`,
    ]);
}
