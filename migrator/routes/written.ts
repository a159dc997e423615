// The routes that can be read off an app's source. `convert` runs none of it, so computed routes are not among them.
import { posix } from 'node:path';
import { versionId } from '../analyze/builtins.js';
import type { App } from '../discover/app.js';
import { shortName, textOf, type Expr, type ExprOf, type Stmt } from '../parse/ast.js';
import { parseFile } from '../parse/parse-file.js';
import { blocks, indexChain } from '../parse/walk.js';
import type { Page } from './pages.js';
import { controllerPaths, slashed } from './route.js';

export interface WrittenRoute {
  verb: string;
  pattern: string;
  handler: string;
  automatic: boolean;
  /** Absent for a closure, or a target that is computed. */
  page?: Page;
}

type Defined = Omit<WrittenRoute, 'automatic' | 'page'>;

const VERBS = /^(?:add|get|post|put|patch|delete|head|options|cli)$/;
const RESOURCE = [
  'GET  index',
  'GET /new new',
  'GET /(.*)/edit edit',
  'GET /(.*) show',
  'POST  create',
  'PUT /(.*) update',
  'DELETE /(.*) delete',
];

function expressionsIn(body: Stmt[]): Expr[] {
  return body.flatMap((node) => (node.kind === 'expression' ? [node.value] : blocks(node).flatMap(expressionsIn)));
}

/** `$route['a'] = 'b'`, and `$route['a']['post'] = 'b'` */
function classicRoutes(body: Stmt[]): Defined[] {
  return expressionsIn(body).flatMap((node) => {
    if (node.kind !== 'assign') return [];
    const { root, keys } = indexChain(node.target);
    const [key, verb = '*'] = keys.map(textOf);
    const handler = node.value.kind === 'closure' ? '(Closure)' : textOf(node.value);
    if (root.kind !== 'variable' || root.name !== 'route' || !key || !handler) return [];
    if (key === '404_override' || key === 'scaffolding_trigger') return [];
    return { verb: verb.toUpperCase(), pattern: key === 'default_controller' ? '/' : slashed(key), handler };
  });
}

function option(options: Expr | undefined, name: string): string | undefined {
  return options?.kind === 'array' ? textOf(options.items.find(({ key }) => textOf(key) === name)?.value) : undefined;
}

function handlerOf(node: Expr | undefined, namespace: string): string | undefined {
  if (node?.kind === 'closure') return '(Closure)';
  const [cls, method] = node?.kind === 'array' ? node.items.map(({ value }) => value) : [];
  if (cls && textOf(method)) {
    const name = cls.kind === 'classConstant' && typeof cls.cls === 'string' ? cls.cls : textOf(cls);
    return name && `\\${name}::${textOf(method)}`;
  }
  const text = textOf(node);
  return text && (text[0] === '\\' ? text : `\\${namespace.replace(/^\\|\\$/g, '')}\\${text}`);
}

function ci4Call({ name, args }: ExprOf<'methodCall'>, prefix: string, outer: string): Defined[] {
  const values = args.map(({ value }) => value);
  const verbs =
    name === 'match' && values[0]?.kind === 'array'
      ? values[0].items.map(({ value }) => textOf(value) ?? '*')
      : undefined;
  const [from, second, third] = verbs ? values.slice(1) : values;
  const last = values.at(-1);
  if (typeof name !== 'string' || textOf(from) === undefined) return [];
  const pattern = posix.join('/', prefix, textOf(from)!).replace(/(?<=.)\/$/, '');
  const namespace = option(second, 'namespace') ?? option(third, 'namespace') ?? outer;
  if (name === 'group' && last?.kind === 'closure') return ci4Routes(last.fn.body ?? [], pattern, namespace);
  if (name === 'resource') {
    const controller = option(second, 'controller') ?? textOf(from)!.replaceAll('/', '\\');
    return RESOURCE.map((row) => row.split(' ')).map(([verb, rest, method]) => ({
      verb,
      pattern: pattern + rest,
      handler: `${controller[0] === '\\' ? '' : `\\${namespace}\\`}${controller}::${method}`,
    }));
  }
  const handler = handlerOf(second, namespace);
  if (!handler || !(verbs || VERBS.test(name))) return [];
  return (verbs ?? [name === 'add' ? '*' : name]).map((verb) => ({ verb: verb.toUpperCase(), pattern, handler }));
}

function ci4Routes(body: Stmt[], prefix: string = '', namespace: string = 'App\\Controllers'): Defined[] {
  return expressionsIn(body).flatMap((node) => (node.kind === 'methodCall' ? ci4Call(node, prefix, namespace) : []));
}

function routeFiles({ tree, layout }: App): string[] {
  const isOwn = (path: string): boolean =>
    ![layout.system, layout.vendor].some((folder) => path.startsWith(`${folder}/`));
  return [...tree.files.keys()]
    .filter((path) => /(?:^|\/)(?:config\/routes\w*|(?<!views\/)routes\/\w+)\.php$/i.test(path) && isOwn(path))
    .sort();
}

function definedIn(app: App, file: string): Defined[] {
  try {
    const { body } = parseFile(app.tree.bytes(file), versionId(app.php.version));
    return app.line === 'ci4' ? ci4Routes(body) : classicRoutes(body);
  } catch {
    // The translator reports a file that does not parse.
    return [];
  }
}

function autoRouting(app: App): 'off' | 'legacy' | 'improved' {
  if (app.line === 'classic') return 'legacy';
  const [routes, routing, feature] = ['Routes', 'Routing', 'Feature'].map((name) =>
    app.tree.text(`${app.layout.application}/Config/${name}.php`).replace(/^\s*(?:\/\/|#|\/?\*).*/gm, ''),
  );
  const stated = /setAutoRoute\(\s*(\w+)/.exec(routes) ?? /\$autoRoute\s*=\s*(\w+)/.exec(routing);
  if (stated ? stated[1].toLowerCase() !== 'true' : !/^4\.[01]\./.test(app.release.version)) return 'off';
  return /\$autoRoutesImproved\s*=\s*true/i.test(feature) ? 'improved' : 'legacy';
}

function automaticRoute(page: Page, base: string, improved: boolean): WrittenRoute | undefined {
  const { controller, method, parameters } = page;
  const [, verb = '*', name = method] =
    (improved && /^(get|post|put|patch|delete|head|options|cli)(.+)/.exec(method)) || [];
  if (improved && verb === '*') return undefined;
  const rest =
    name === '_remap'
      ? '[/{anything}]'
      : /^index$/i.test(name) && !parameters
        ? ''
        : `/${name[0].toLowerCase()}${name.slice(1)}${parameters}`;
  const handler = `${controller.includes('\\') ? `\\${controller}` : shortName(controller)}::${method}`;
  return { verb: verb.toUpperCase(), pattern: `/${base}${rest}`, handler, automatic: true, page };
}

export function writtenRoutes(app: App, pages: readonly Page[]): WrittenRoute[] {
  const { application } = app.layout;
  const byTarget = new Map<string, Page>();
  for (const page of pages) {
    const targets =
      app.line === 'ci4'
        ? [`\\${page.controller}::`]
        : controllerPaths(page.file, application).map((path) => `${path}/`);
    for (const target of targets) byTarget.set(`${target}${page.method}`.toLowerCase(), page);
  }
  const pageFor = (handler: string): Page | undefined => {
    const parts = handler.toLowerCase().split('/');
    const starts = parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join('/'));
    const whole = handler.toLowerCase();
    const targets = [...starts, `${whole}/index`, `${whole}::index`, ...starts.map((start) => `${start}/_remap`)];
    return targets.map((target) => byTarget.get(target)).find(Boolean);
  };
  const defined = routeFiles(app).flatMap((file) => definedIn(app, file));
  const mode = autoRouting(app);
  const automatic = pages.flatMap((page) => {
    const [base] = mode === 'off' ? [] : controllerPaths(page.file, application);
    const reached = base && (app.line === 'classic' || page.file.startsWith(`${application}/`));
    return (reached && automaticRoute(page, base, mode === 'improved')) || [];
  });
  return [...defined.map((route) => ({ ...route, automatic: false, page: pageFor(route.handler) })), ...automatic];
}
