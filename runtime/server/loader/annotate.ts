// Gives each module's TypeScript the calls that tell the runtime about its declarations.
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { lateEdges, type Edge } from './cycles.js';
import { SUPPORT, type Edit, type ImportOutline, type Outline } from './outline.js';

export const SUPPORT_SPECIFIER = 'reignite:declarations';

export interface OutlinedModule {
  code: string;
  outline: Outline;
}

/** The TypeScript file that a relative import such as `../core/X.js` names. */
export function importedPath(folder: string, specifier: string): string {
  return resolve(folder, specifier.replace(/(?:\.[jt]s)?$/, '.ts'));
}

function lateImport({ specifier, names, start, end }: ImportOutline, code: string): Edit {
  const pattern = names.map(([local, imported]) => `${imported}: ${local}`).join(', ');
  const link = `${SUPPORT}.linkLater(() => { ({ ${pattern} } = require(${JSON.stringify(specifier)})); });`;
  const declaration = names.length ? `var ${names.map(([local]) => local).join(', ')}; ${link}` : '';
  return { start, end, text: declaration + code.slice(start, end).replace(/[^\n]/g, '') };
}

/** `import.meta` would otherwise describe the bundle. */
function importMetas(path: string, outline: Outline): Edit[] {
  const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
  return outline.importMetas.map((span) => ({ ...span, text: `Object(${JSON.stringify(meta)})` }));
}

function applied(code: string, edits: readonly Edit[]): string {
  let [result, at] = ['', 0];
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
    result += code.slice(at, start) + text;
    at = end;
  }
  return result + code.slice(at);
}

/** Takes and gives modules by absolute path. */
export function annotate(modules: ReadonlyMap<string, OutlinedModule>): Map<string, string> {
  const graph = new Map<string, (Edge & ImportOutline)[]>();
  for (const [path, { outline }] of modules) {
    const relative = outline.imports.filter(({ specifier }) => specifier.startsWith('.'));
    graph.set(
      path,
      relative.map((one) => ({ ...one, to: importedPath(dirname(path), one.specifier) })),
    );
  }
  const late = lateEdges(graph);
  const annotated = new Map<string, string>();
  for (const [path, { code, outline }] of modules) {
    const putOff = graph.get(path)!.flatMap((edge) => (late.has(edge) ? [lateImport(edge, code)] : []));
    const body = applied(code, [...outline.edits, ...putOff, ...importMetas(path, outline)]);
    annotated.set(path, `${body}\nimport * as ${SUPPORT} from '${SUPPORT_SPECIFIER}';\nexport {};\n`);
  }
  return annotated;
}
