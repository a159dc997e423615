// Finds where an app uses an extension that a stock PHP lacks. Only its owner knows whether production had it.
import {
  OPTIONAL_EXTENSIONS,
  extensionOwning,
  type OptionalExtension,
} from '../../runtime/php/request/optional-extensions.js';
import { isFrameworkFile } from '../discover/tree.js';
import { calledName, textOf, type Expr } from '../parse/ast.js';
import type { Unit } from './model.js';
import type { Program } from './program.js';

/** The name by which CodeIgniter's settings choose a driver, and the extension that the driver needs. */
const DRIVERS = new Map<string, OptionalExtension>([
  ['apc', 'apc'],
  ['apcu', 'apcu'],
  ['memcached', 'memcached'],
  ['wincache', 'wincache'],
  ['codeigniter\\session\\handlers\\memcachedhandler', 'memcached'],
]);
const DRIVER_SETTING = /^(?:adapter|backup|sess_driver|handler|backupHandler|driver)$/;
const SHARES_MEMORY: readonly string[] = ['apc', 'apcu', 'wincache'];

function nameIn(node: Expr | undefined): string {
  const isClassName = node?.kind === 'classConstant' && node.name === 'class' && typeof node.cls === 'string';
  return ((isClassName ? (node.cls as string) : textOf(node)) ?? '').replace(/^\\/, '').toLowerCase();
}

function settingsIn(node: Expr): [name: string | undefined, value: Expr | undefined][] {
  if (node.kind === 'array') return node.items.map((item) => [textOf(item.key), item.value]);
  if (node.kind !== 'assign') return [];
  return node.target.kind === 'index' ? [[textOf(node.target.key), node.value]] : [];
}

function extensionsUsed({ builtins, classes, functions }: Program, node: Expr): (OptionalExtension | undefined)[] {
  const called = calledName(node) ?? '';
  const probed = node.kind === 'call' ? nameIn(node.args[0]?.value) : '';
  if (called === 'extension_loaded') return [OPTIONAL_EXTENSIONS.find((name) => name === probed)];
  const cls = node.kind === 'new' ? String(node.cls).toLowerCase() : called === 'class_exists' ? probed : '';
  if (cls) return classes.has(cls) ? [] : [extensionOwning(builtins.classes.get(cls)?.name ?? '')];
  const name = called === 'function_exists' ? probed : called;
  if (name) return builtins.functions.has(name) && !functions.has(name) ? [extensionOwning(name)] : [];
  // `$this->cache->memcached`
  if (node.kind === 'property' && node.object.kind === 'property' && node.object.name === 'cache')
    return [DRIVERS.get(String(node.name))];
  return settingsIn(node).map(([key, value]) =>
    DRIVER_SETTING.test(key ?? '') ? DRIVERS.get(nameIn(value)) : undefined,
  );
}

export function findOptionalExtensions(program: Program): void {
  const { framework, extensions = [] } = program.input;
  const reported = new Set<string>();
  const report = (extension: OptionalExtension | undefined, unit: Unit, line: number): void => {
    const identity = `${extension} ${unit.module.path}`;
    if (!extension || reported.has(identity)) return;
    reported.add(identity);
    const isOn = extensions.includes(extension);
    if (isOn && !SHARES_MEMORY.includes(extension)) return;
    const made = program.report(isOn ? 'shared-memory' : 'optional-extension', unit, line, extension);
    // Packages offer drivers and shortcuts that few of their users take.
    if (unit.module.library) made.severity = 'note';
  };
  for (const { path, units, classes, main } of program.modules) {
    // The framework's drivers use them all, and only the app's settings choose one. Composer's loader is the same.
    if ((framework && isFrameworkFile(path, framework.layout)) || path.endsWith('composer/ClassLoader.php')) continue;
    for (const unit of units)
      for (const node of unit.nodes) for (const one of extensionsUsed(program, node)) report(one, unit, node.line);
    for (const { name, decl, parent } of classes) {
      if (parent?.runtimeModule === 'library') report(extensionOwning(parent.name), main, decl!.line);
      for (const member of name.startsWith('Config\\') ? decl!.members : []) {
        if (member.kind === 'property' && /^(?:handler|backupHandler|driver|sessionDriver)$/.test(member.name))
          report(DRIVERS.get(nameIn(member.initial)), main, member.line);
      }
    }
  }
}
