import {
  className,
  current,
  drive,
  globals,
  isClass,
  perProgram,
  runFile,
  type MaybePromise,
  type PhpClass,
  type PhpModule,
  type Scope,
} from '../../php/core.js';
import type { Framework } from '../framework.js';
import { appSettings, type Flags } from '../versions.js';
import { requestStart } from './debug/timer.js';
import { Boot, application, bootstrap, stockPaths } from './kernel/boot.js';
import { functionFile, libraryFiles } from './libraries/files.js';
import { routesOf, type ListedRoute } from './router/listing.js';
import type { RouteCollection } from './router/route-collection.js';
import { normalPath } from './wiring/files.js';
import { serviceNow } from './wiring/services.js';
import * as everything from './index.js';
import * as common from './common.js';
import * as url from './helpers/url.js';
import systemRoutes from './router/system-routes.js';

const classes = Object.values<unknown>(everything).filter(isClass);
const isStockConfig = (cls: PhpClass): boolean => className(cls).startsWith('Config\\');
const nothing = (): PhpModule => ({});

/** Stock configuration classes that a release does not have. An app asks `config()` for them and must get null. */
function absentConfig({
  sessionConfig,
  routingConfig,
  splitCookieConfig,
  splitSecurityConfig,
  filterClassNames,
}: Flags): string[] {
  const present = {
    Routing: routingConfig,
    Session: sessionConfig === 'own',
    Cookie: splitCookieConfig,
    Security: splitSecurityConfig,
    Feature: filterClassNames,
  };
  return Object.entries(present).flatMap(([name, exists]) => (exists ? [] : `Config\\${name}`));
}

/** A class of the app's own stands in place of the runtime's of that name, and stock configuration fills the gaps. */
const settleClasses = perProgram((program) => {
  const { root, layout, flags: chosen } = appSettings();
  const absent = absentConfig(chosen);
  for (const cls of classes) {
    const name = className(cls);
    const declared = program.classFiles.get(name.toLowerCase());
    if (!isStockConfig(cls)) {
      const outside =
        declared && !declared.startsWith(`${normalPath(`${root}/${layout.system}`)}/`) && !name.startsWith('Psr\\');
      if (outside) program.builtinClasses.delete(name.toLowerCase());
    } else if (
      !declared &&
      !absent.includes(name) &&
      !program.modules.has(normalPath(`${root}/${layout.application}/${name.replaceAll('\\', '/')}.php`))
    ) {
      program.builtinClasses.set(name.toLowerCase(), cls);
    }
  }
  return { index: normalPath(`${root}/${layout.index}`) };
});

function classFiles(): Record<string, () => PhpModule> {
  const names = classes.map(className).filter((name) => name.startsWith('CodeIgniter\\'));
  return Object.fromEntries(names.map((name) => [`${name.slice(12).replaceAll('\\', '/')}.php`, nothing]));
}

export const framework: Framework = {
  // Functions are left out: they come with their files, so that the app can declare its own first.
  builtins: () => [
    Object.fromEntries(
      Object.entries(everything).filter(([, value]) =>
        isClass(value) ? !isStockConfig(value) : typeof value !== 'function',
      ),
    ),
  ],

  systemFiles: (settings) => ({
    ...classFiles(),
    ...libraryFiles(settings.flags),
    'bootstrap.php': () => ({ default: (scope: Scope) => drive(bootstrap(scope.paths ?? stockPaths())) }),
    'Common.php': functionFile(common, settings.flags),
    'Helpers/url_helper.php': functionFile(url, settings.flags),
    'Helpers/kint_helper.php': nothing,
    ...(settings.flags.systemRoutes !== 'none' && { 'Config/Routes.php': () => ({ default: systemRoutes }) }),
  }),

  handle(): unknown {
    const { index } = settleClasses();
    requestStart();
    return current().program.modules.has(index) ? runFile(index, globals()) : Boot.bootWeb(stockPaths());
  },
};

/** Runs the spark command in `$_SERVER['argv']`, and gives its exit status. */
export function runSpark(): MaybePromise<number> {
  settleClasses();
  return Boot.bootSpark(stockPaths());
}

/** The app's route collection. It boots the app, so it needs a request of its own. */
export async function loadedRoutes(): Promise<RouteCollection> {
  settleClasses();
  await drive(application(stockPaths()));
  return serviceNow('routes').loadRoutes();
}

/** Every address that the app answers. */
export async function listRoutes(): Promise<ListedRoute[]> {
  return routesOf(await loadedRoutes());
}
