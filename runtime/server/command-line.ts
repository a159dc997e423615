// PHP's command line: for cron jobs, and for scripts.
import { writeSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import {
  PhpArray,
  current,
  exit,
  globals,
  runFile,
  runRequest,
  toBytes,
  type Exchange,
  type Program,
} from '../php/core.js';
import type { Config } from './config.js';
import { configuredVariables } from './http/server-variables.js';
import { loadProject } from './project.js';
import { Refusal } from './refusal.js';

export interface Invocation {
  /** The script as it was named, then its arguments. */
  argv: readonly string[];
  cwd: string;
  variables?: readonly (readonly [string, string])[];
  /** Takes the output in place of stdout. */
  write?: (bytes: Buffer) => void;
  /** Takes the error log in place of stderr. */
  log?: (message: string) => void;
}

const pause = new Int32Array(new SharedArrayBuffer(4));

/** Blocks, as PHP does, so that output keeps its order with `STDOUT` and subprocesses, and none is lost at exit. */
function writeAll(descriptor: number, bytes: Buffer): void {
  for (let sent = 0; sent < bytes.length;) {
    try {
      sent += writeSync(descriptor, bytes, sent);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      Atomics.wait(pause, 0, 0, 2);
    }
  }
}

function commandExchange({ argv, variables = [], write, log }: Invocation): Exchange {
  const now = Date.now() / 1000;
  const server = PhpArray.fromEntries([...variables, ...Object.entries(process.env)]);
  for (const name of ['PHP_SELF', 'SCRIPT_NAME', 'SCRIPT_FILENAME', 'PATH_TRANSLATED']) server.set(name, argv[0]);
  server.set('DOCUMENT_ROOT', '').set('REQUEST_TIME', Math.floor(now)).set('REQUEST_TIME_FLOAT', now);
  server.set('argv', argv).set('argc', argv.length);
  return {
    sapi: 'cli',
    variables: (name) => (name === '_SERVER' ? server.copy() : new PhpArray()),
    body: () => Buffer.alloc(0),
    headers: () => [],
    uploads: new Set(),
    write: (output) => (write ? write(toBytes(output)) : writeAll(1, toBytes(output))),
    flush: () => {},
    log: log ?? ((message) => writeAll(2, toBytes(`${message}\n`))),
  };
}

/** Runs `main` with the `cli` SAPI, and gives the exit status. */
export async function invoke(program: Program, invocation: Invocation, main: () => unknown): Promise<number> {
  const { status } = await runRequest(program, commandExchange(invocation), (): unknown => {
    const context = current();
    context.cwd = invocation.cwd;
    context.ini.set('max_execution_time', '0').set('output_buffering', '0');
    Object.assign(context.globals, { argv: PhpArray.list(invocation.argv), argc: invocation.argv.length });
    return main();
  });
  return status;
}

export interface CommandOptions extends Pick<Invocation, 'write' | 'log'> {
  /** Another of the app's scripts to run, by its `.php` name. */
  script?: string;
  overrides?: Partial<Config>;
}

/** Runs the project in `folder` as `php index.php ARGS` did, or `php spark ARGS` in 4.x. Gives the exit status. */
export async function runCommand(
  folder: string,
  args: readonly string[],
  options: CommandOptions = {},
): Promise<number> {
  const project = await loadProject(folder, options.overrides);
  const { program, root, framework, config } = project;
  const index = join(root, config.layout.index);
  const spark = join(root, dirname(config.layout.application), 'spark');
  const script = options.script ? join(root, options.script) : config.codeigniter.startsWith('4') ? spark : index;
  const isFront = script === index || script === spark;
  if (!isFront && !program.modules.has(script)) {
    throw new Refusal(`${options.script} is not a module of ${folder}. Give its .php name, relative to the project.`);
  }
  const cwd = dirname(script);
  const invocation = {
    ...options,
    argv: [relative(cwd, script), ...args],
    cwd,
    variables: configuredVariables(project),
  };
  if (script !== spark) {
    return invoke(program, invocation, () => (isFront ? framework.handle() : runFile(script, globals())));
  }
  const { runSpark } = await import('../codeigniter/ci4/framework.js');
  return invoke(program, invocation, async () => exit(await runSpark()));
}
