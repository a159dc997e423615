import { posix } from 'node:path';
import type { ClassModel, SourceModule } from '../analyze/model.js';
import type { Program } from '../analyze/program.js';
import type { ModuleName } from '../signatures/signature.js';
import { quote } from './print-expression.js';

export function outputPath(source: string): string {
  return `${source.replace(/\.php$/, '')}.ts`;
}

/** One module's imports, and the names that they and its own declarations take. */
export class Imports {
  readonly #bySpecifier: Map<string, Map<string, { local: string; asValue: boolean }>> = new Map();
  readonly #taken: Set<string>;

  constructor(
    readonly program: Program,
    readonly module: SourceModule,
  ) {
    this.#taken = new Set([
      'Promise',
      'namespace',
      ...module.classes.map(({ exportName }) => exportName!),
      ...module.functions.map(({ callee }) => callee.key),
    ]);
  }

  /** A module-level name that nothing else has. */
  reserve(wanted: string): string {
    let local = wanted;
    for (let count = 2; this.#taken.has(local); count++) local = `${wanted}${count}`;
    this.#taken.add(local);
    return local;
  }

  /** The local name of an export of the runtime or of another converted file. */
  add(from: ModuleName | SourceModule, exported: string, asValue: boolean): string {
    if (from === this.module) return exported;
    const specifier = this.#specifier(from);
    if (!this.#bySpecifier.has(specifier)) this.#bySpecifier.set(specifier, new Map());
    const names = this.#bySpecifier.get(specifier)!;
    if (!names.has(exported))
      names.set(exported, {
        local: this.reserve(this.#taken.has(exported) ? this.#alias(from, exported) : exported),
        asValue,
      });
    const entry = names.get(exported)!;
    entry.asValue ||= asValue;
    return entry.local;
  }

  addClass(cls: ClassModel, asValue: boolean): string {
    return this.add(cls.module ?? cls.runtimeModule!, cls.exportName!, asValue);
  }

  print(): string {
    const specifiers = [...this.#bySpecifier.keys()].sort(
      (a, b) => Number(a[0] === '.') - Number(b[0] === '.') || (a < b ? -1 : 1),
    );
    const lines = specifiers.map((specifier) => {
      const names = [...this.#bySpecifier.get(specifier)!].sort(([a], [b]) =>
        a.toLowerCase() < b.toLowerCase() ? -1 : 1,
      );
      const onlyTypes = names.every(([, { asValue }]) => !asValue);
      const list = names.map(
        ([exported, { local, asValue }]) =>
          `${asValue || onlyTypes ? '' : 'type '}${exported}${local === exported ? '' : ` as ${local}`}`,
      );
      return `import ${onlyTypes ? 'type ' : ''}{ ${list.join(', ')} } from ${quote(specifier)};`;
    });
    return lines.join('\n');
  }

  #alias(from: ModuleName | SourceModule, exported: string): string {
    if (/^[A-Z]/.test(exported)) return `${from === 'language' || from === 'library' ? 'Php' : 'Base'}${exported}`;
    return typeof from === 'string' ? `php_${exported}` : exported;
  }

  #specifier(from: ModuleName | SourceModule): string {
    if (typeof from === 'string')
      return from === 'language' || from === 'library' ? 'reignite/php' : `reignite/ci${this.program.major}`;
    const relative = posix
      .relative(posix.dirname(`/${this.module.path}`), `/${outputPath(from.path)}`)
      .replace(/\.ts$/, '.js');
    return relative.startsWith('../') ? relative : `./${relative}`;
  }
}
