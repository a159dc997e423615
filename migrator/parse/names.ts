import { fromBinary } from '../../runtime/php/values/bytes.js';
import type { Name } from './ast.js';

type ImportKind = 'class' | 'function' | 'const';

/** The namespace and `use` lines in force at a point of a file. */
export class Names {
  namespace: string = '';
  readonly #imports: Map<string, string> = new Map();

  enter(namespace: string): void {
    this.namespace = fromBinary(namespace);
    this.#imports.clear();
  }

  addImport(kind: ImportKind, target: string, alias?: string): void {
    const name = fromBinary(target).replace(/^\\/, '');
    this.#imports.set(`${kind} ${(alias ?? name.split('\\').at(-1)!).toLowerCase()}`, name);
  }

  declared(name: string): string {
    return this.namespace ? `${this.namespace}\\${fromBinary(name)}` : fromBinary(name);
  }

  className(written: string): string {
    if (/^(?:self|parent|static)$/i.test(written)) return written.toLowerCase();
    if (written[0] === '\\') return fromBinary(written.slice(1));
    const [first, ...rest] = written.split('\\');
    if (first.toLowerCase() === 'namespace') return this.declared(rest.join('\\'));
    const imported = this.#imports.get(`class ${first.toLowerCase()}`);
    return imported ? [imported, ...rest].join('\\') : this.declared(written);
  }

  other(kind: 'function' | 'const', written: string): Name {
    if (written.includes('\\')) return { name: this.className(written) };
    const imported = this.#imports.get(`${kind} ${written.toLowerCase()}`);
    if (imported) return { name: imported };
    return this.namespace
      ? { name: this.declared(written), fallback: fromBinary(written) }
      : { name: fromBinary(written) };
  }
}
