#!/usr/bin/env node
// The command line. Each command is imported when it is used, so that none pays for another's start-up.
import { readFileSync } from 'node:fs';
import { Command, InvalidArgumentError } from 'commander';
import { problemWithExtensions, type OptionalExtension } from '../../runtime/php/request/optional-extensions.js';
import { Refusal } from '../../runtime/server/refusal.js';
import type { ConvertOptions } from './convert.js';
import type { RoutesOptions } from './routes.js';
import type { ServeOptions } from './serve.js';
import { addVerify } from './verify-command.js';

const { version, description, runtimeOnly } = JSON.parse(
  readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'),
);

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

function extensionList(text: string): OptionalExtension[] {
  const names = text.toLowerCase().split(',');
  const problem = problemWithExtensions(names);
  if (problem) throw new InvalidArgumentError(`Here ${problem}`);
  return names as OptionalExtension[];
}

function needMigrator(): void {
  if (runtimeOnly)
    throw new Refusal("This is a project's copy of the runtime. Converting needs reignite's full package.");
}

const program = new Command('reignite').description(description).version(version).enablePositionalOptions();

program
  .command('convert')
  .description("convert an app into a TypeScript project, or print one file's TypeScript")
  .argument('<source>', "the app's root folder, or a .php file")
  .option('--out <dir>', 'where the project goes; converting into it again keeps hand edits')
  .option('--ci <version>', 'the CodeIgniter release, such as 3, 1.7 or 4.2.12 (default: detected)')
  .option('--php <version>', 'the PHP version that the app runs on, such as 7.4 (default: detected)')
  .option('--index <file>', 'the front controller, where there are several (default: the topmost)')
  .option(
    '--extensions <list>',
    "those that the app's PHP has and a stock one lacks, such as apcu,memcached",
    extensionList,
  )
  .option('--json', 'print the report as JSON')
  .option('--strict', 'exit 1 if there is a blocking finding or a conflict')
  .hook('preAction', needMigrator)
  .action(async (source: string, options: ConvertOptions) => {
    process.exitCode = await (await import('./convert.js')).convert(source, options);
  });

program
  .command('serve')
  .description('run a converted project')
  .argument('[dir]', 'the project', '.')
  .option('--port <number>', 'default: PORT, or 8080', wholeNumber)
  .option('--host <address>', 'default: HOST, or 127.0.0.1')
  .option('--workers <number>', 'processes that serve; 0 serves from this one (default: WORKERS, or 1)', wholeNumber)
  .option('--fallback <url>', 'the PHP app, which answers what the config has not "switched" (default: FALLBACK)')
  .option('--watch', 'reload when the code changes')
  .action(async (dir: string, options: ServeOptions) => (await import('./serve.js')).serve(dir, options));

program
  .command('routes')
  .description('list every URL that a converted project answers, automatic routes included')
  .argument('[dir]', 'the project', '.')
  .option('--match <url>', 'show where one URL goes, and why')
  .option('--method <verb>', 'the verb for --match', 'GET')
  .option('--json', 'print JSON')
  .action(async (dir: string, options: RoutesOptions) => {
    process.exit(await (await import('./routes.js')).routes(dir, options));
  });

addVerify(program);

program
  .command('build')
  .description('compile a converted project now, and fail if a module does not compile')
  .argument('[dir]', 'the project', '.')
  .action(async (dir: string) => process.exit(await (await import('./build.js')).build(dir)));

program
  .command('cli')
  .description('run a converted project from the command line, as "php index.php ARGS" or "php spark ARGS" did')
  .argument('<dir>', 'the project')
  .argument('[args...]')
  .option('--script <file>', 'run another of its scripts, by its .php name; give this before the project')
  .passThroughOptions()
  .action(async (dir: string, args: string[], options: { script?: string }) => {
    const { runCommand } = await import('../../runtime/server/command-line.js');
    process.exit(await runCommand(dir, args, options));
  });

program
  .command('run')
  .description('convert one PHP script and run it')
  .argument('<file>')
  .argument('[args...]', "the script's arguments")
  .option('--php <version>', 'the PHP version', '8.2')
  .option('--extensions <list>', 'optional extensions, such as gmp,memcached', extensionList)
  .allowUnknownOption()
  .hook('preAction', needMigrator)
  .action(async (file: string, args: string[], options: { php: string; extensions?: OptionalExtension[] }) => {
    process.exit(await (await import('../script.js')).runScript(file, { ...options, args }));
  });

try {
  await program.parseAsync();
} catch (error) {
  const isSystemError = error instanceof Error && 'syscall' in error;
  if (!(error instanceof Refusal) && !isSystemError) throw error;
  console.error(`reignite: ${(error as Error).message}`);
  process.exit(1);
}
