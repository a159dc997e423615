// Stands in for Composer's autoloader, for every version of CodeIgniter.
import { dirname } from 'node:path';
import {
  current,
  drive,
  includedFiles,
  runFile,
  type MaybePromise,
  type PhpModule,
  type Steps,
} from '../../php/core.js';
import { ClassLoader, registeredLoaders } from './class-loader.js';
import { composerMaps } from './maps.js';

function* start(vendor: string): Steps<ClassLoader> {
  const maps = composerMaps(vendor);
  const loader = new ClassLoader(maps);
  registeredLoaders().set(vendor, loader);
  loader.register(true);
  for (const file of maps.files) if (!includedFiles().has(file)) yield runFile(file);
  return loader;
}

function autoloadModule(): PhpModule {
  let vendor: string | undefined;
  const module: PhpModule = {
    default(): MaybePromise<ClassLoader> {
      const { program } = current();
      vendor ??= dirname(
        includedFiles()
          .keys()
          .find((path) => path.endsWith('/autoload.php') && program.load(path) === module)!,
      );
      return registeredLoaders().get(vendor) ?? drive(start(vendor));
    },
    ClassLoader,
  };
  return module;
}

const nothing = (): PhpModule => ({});

/** The files of a vendor folder that the runtime stands in for, by path inside it. */
export const composerFiles: Readonly<Record<string, () => PhpModule>> = {
  'autoload.php': autoloadModule,
  'composer/ClassLoader.php': () => ({ ClassLoader }),
  'composer/autoload_real.php': nothing,
  'composer/autoload_static.php': nothing,
  'composer/platform_check.php': nothing,
};
