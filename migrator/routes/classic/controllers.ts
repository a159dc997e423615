// What an app's controllers expose. Their modules are loaded, and none is run or built.
import { posix } from 'node:path';
import { isPage, isReserved } from '../../../runtime/codeigniter/classic/core/dispatch.js';
import { appFolder, findFile, runOnce, systemFolder } from '../../../runtime/codeigniter/classic/core/files.js';
import { loadBaseController } from '../../../runtime/codeigniter/classic/core/lifecycle.js';
import { appSettings } from '../../../runtime/codeigniter/versions.js';
import {
  absolutePath,
  classInfo,
  className,
  current,
  drive,
  findMethod,
  functionInfo,
} from '../../../runtime/php/core.js';
import {
  globals,
  isClass,
  methodsOf,
  perProgram,
  perRequest,
  type Mixed,
  type PhpClass,
} from '../../../runtime/php/core.js';
import { controllerPaths, parameterPattern, type Route } from '../route.js';

const STOCK_BASES = ['codeigniter/Base5.php', 'libraries/Controller.php', 'core/Controller.php'];

const loadedFiles = perProgram(() => new Set<string>());
const ownBase = perRequest(() => ({ tried: false }));

/** A module may find its parent class by name as it loads, which it does once. */
async function declareParents(file: string): Promise<void> {
  if (!loadedFiles().has(file) && !ownBase().tried) {
    ownBase().tried = true;
    try {
      await drive(loadBaseController(globals()));
    } catch {
      // Modular Extensions starts the app's autoloaded libraries here, which may need what is not there.
      current().exiting = false;
    }
  }
  loadedFiles().add(file);
  for (const path of STOCK_BASES) await runOnce(findFile(systemFolder() + path));
}

export function handlerName(file: string, cls: PhpClass, method: string): string {
  const application = posix.relative(current().program.root, absolutePath(appFolder())) || '.';
  const folder = controllerPaths(posix.relative(current().program.root, file), application)
    .at(-1)
    ?.replace(/[^/]*$/, '');
  return `${folder ?? ''}${className(cls)}::${findMethod(cls, method)?.name ?? method}`;
}

/** The class that is named as its file. Modular Extensions lets an app add a suffix to both. */
export async function controllerIn(file: string): Promise<PhpClass | undefined> {
  await declareParents(file);
  const name = posix.basename(file, '.php').toLowerCase();
  const classes = Object.values(current().program.load(file) ?? {}).filter((value): value is PhpClass =>
    isClass(value as Mixed),
  );
  return classes.find((cls) => className(cls).toLowerCase() === name && !classInfo(cls).abstract);
}

export interface Candidate extends Omit<Route, 'verb' | 'pattern' | 'filters' | 'automatic'> {
  /** URLs that may lead to it, best first. */
  paths: string[];
  parameters: string;
}

async function candidatesIn(file: string, bases: readonly string[]): Promise<Candidate[]> {
  const cls = await controllerIn(file);
  if (!cls) return [];
  if (findMethod(cls, '_remap')) {
    return [{ handler: handlerName(file, cls, '_remap'), paths: [...bases], parameters: '[/{anything}]' }];
  }
  const pages = [...methodsOf(cls).values()].filter(({ name }) => !isReserved(name) && isPage(cls, name));
  return pages.flatMap(({ name, owner, implementation }) => {
    const parameters = parameterPattern(functionInfo(implementation)?.parameters ?? []);
    const named = bases.map((base) => `${base}/${name}`);
    const paths = name.toLowerCase() === 'index' && !parameters ? [...bases, ...named] : named;
    return {
      handler: handlerName(file, cls, name),
      paths,
      parameters,
      ...(owner !== cls && { note: `inherited from ${className(owner)}` }),
    };
  });
}

export async function allCandidates(): Promise<Candidate[]> {
  const { root, layout } = appSettings();
  const all: Candidate[] = [];
  for (const file of [...current().program.modules.keys()].sort()) {
    const paths = controllerPaths(posix.relative(root, file), layout.application);
    try {
      if (paths.length) all.push(...(await candidatesIn(file, paths)));
    } catch (error) {
      const note = `its methods cannot be read: ${(error as Error).message}`;
      all.push({ handler: `${posix.basename(file, '.php')}::?`, paths, parameters: '[/{anything}]', note });
    }
  }
  return all;
}
