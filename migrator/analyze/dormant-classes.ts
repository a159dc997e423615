// A call on an object of unknown class may reach any method of that name. The classes of optional extensions have
// many common names that wait for I/O, so they count only where the app could hold such an object.
import { extensionOwning } from '../../runtime/php/request/optional-extensions.js';
import { isFrameworkFile } from '../discover/tree.js';
import { textOf, type Expr } from '../parse/ast.js';
import { lineage, type Callee, type ClassModel, type SourceModule } from './model.js';
import { addTo, type Program } from './program.js';

function namesIn(node: Expr): string[] {
  if (node.kind === 'new') return [String(node.cls)];
  if (node.kind === 'call') return [node.fallback ?? node.name];
  // CodeIgniter's drivers hand their client to a subclass in this property.
  if (node.kind === 'property') return /^_?memcached$/.test(String(node.name)) ? ['Memcached', 'Memcache'] : [];
  const text = textOf(node)?.replace(/^\\/, '') ?? '';
  return /^[A-Z]/.test(text) ? [text] : [];
}

function extensionsNamed({ builtins }: Program, { units, classes }: SourceModule): Set<string | undefined> {
  const names = [...units.flatMap(({ nodes }) => nodes.flatMap(namesIn)), ...classes.map(({ decl }) => decl!.parent)];
  const spelled = (key: string): string => (builtins.classes.get(key) ?? builtins.functions.get(key))?.name ?? '';
  return new Set([...new Set(names)].map((name) => extensionOwning(spelled(name?.toLowerCase() ?? ''))));
}

/** The runtime's classes that the app's own code cannot meet. A framework file that makes one gets its methods. */
export function dormantClasses(program: Program): Set<ClassModel> {
  const owners = new Map<ClassModel, string>();
  for (const cls of program.builtins.classes.values()) {
    const extension = extensionOwning(cls.name);
    for (const one of extension ? lineage(cls) : []) if (one === cls || !one.exportName) owners.set(one, extension!);
  }
  const layout = program.input.framework?.layout;
  const named = program.modules.map((module) => ({ module, extensions: extensionsNamed(program, module) }));
  const own = named.filter(({ module }) => !layout || !isFrameworkFile(module.path, layout));
  const dormant = [...owners].filter(([, extension]) => !own.some(({ extensions }) => extensions.has(extension)));
  for (const { module, extensions } of named) {
    for (const [cls] of dormant.filter(([, extension]) => extensions.has(extension)))
      for (const [name, method] of cls.methods)
        addTo((module.moreMethods ??= new Map<string, Callee[]>()), name, method);
  }
  return new Set(dormant.map(([cls]) => cls));
}
