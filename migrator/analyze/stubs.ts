// Classes that bear the framework's names and are never declared: hints for an editor, and shims for another release.
import { flagsFor } from '../../runtime/codeigniter/versions.js';
import type { ClassModel, SourceModule } from './model.js';
import type { Program } from './program.js';
import { isFindable } from './rivals.js';

const LOADED_FOLDER = /(?:^|\/)(?:core|libraries|database|drivers|codeigniter)\//i;
const BASE_CLASS = /^CI_(?:Controller|Model)$/i;

function isFrameworks(program: Program, { name }: ClassModel): boolean {
  const stock = program.builtins.classes.get(name.toLowerCase());
  if (stock?.runtimeModule === 'ci4') return name.startsWith('CodeIgniter\\');
  if (stock?.runtimeModule !== 'classic') return false;
  const { coreFolder } = flagsFor(program.input.framework!.release);
  return /^(?:Controller|Model)$/i.test(name)
    ? !coreFolder
    : /^CI_/i.test(name) && (coreFolder || !BASE_CLASS.test(name));
}

/** A replacement is found by the name of its file, unless something includes it. */
function canBeLoaded(program: Program, module: SourceModule): boolean {
  return (
    module.includedByName || (isFindable(module) && (program.framework === 'ci4' || LOADED_FOLDER.test(module.path)))
  );
}

function remove<T>(table: Map<string, T[]>, name: string, declaration: T): void {
  const others = table.get(name.toLowerCase())?.filter((one) => one !== declaration);
  if (others?.length) table.set(name.toLowerCase(), others);
  else table.delete(name.toLowerCase());
}

/** They are converted like any class, but no name refers to them. */
export function setStubsAside(program: Program): void {
  for (const module of program.modules) {
    const doubles = module.classes.filter((cls) => isFrameworks(program, cls));
    if (!doubles.length) continue;
    const loaded = canBeLoaded(program, module);
    const stubs = doubles.filter((cls) => !loaded || (cls.conditional && BASE_CLASS.test(cls.name)));
    for (const cls of stubs) remove(program.classes, cls.name, cls);
    if (loaded || stubs.every(({ conditional }) => conditional)) continue;
    // Including this file would be a fatal error, so what else it repeats is a hint too.
    for (const cls of module.classes)
      if (program.classes.get(cls.name.toLowerCase())?.some((one) => one.module !== module))
        remove(program.classes, cls.name, cls);
    for (const unit of module.functions)
      if (program.builtins.functions.has(unit.fn.name.toLowerCase())) remove(program.functions, unit.fn.name, unit);
  }
}
