// Template engines compile to PHP at run time. That code is converted when it first runs, and analysis never sees it.
import { posix } from 'node:path';
import type { SourceModule } from './model.js';
import type { Program } from './program.js';

const ENGINES =
  /^(?:Smarty(?:\\Smarty)?|Twig[_\\]Environment|Dwoo(?:[_\\]Core)?|Mustache[_\\]Engine|Latte\\Engine|Lex[_\\]Parser|RainTPL|Rain\\Tpl|(?:.*\\)?(?:Blade|BladeOne|Slice))$/i;

/** The classes that compiled templates extend, and the methods that they override. */
const TEMPLATE_CLASSES =
  /^(?:Twig[_\\]Template|Mustache[_\\]Template|Latte\\Runtime\\Template|Smarty_Internal_Block|Smarty\\Runtime\\Block)$/i;
const RENDERING = /^(?:doDisplay|doGetParent|renderInternal|main|prepare|callBlock)$/;
const DESCRIBING = /^(?:getTemplateName|isTraitable|getDebugInfo|getSource|getSourceContext)$/;

/** An engine is the folder of its main class, unless that folder is one that it shares with the app. */
function modulesOf({ modules }: Program, main: SourceModule): SourceModule[] {
  const folder = posix.dirname(main.path);
  const isShared = !/smarty|twig|dwoo|mustache|latte|lex|rain|blade/i.test(folder);
  return isShared ? [main] : modules.filter(({ path }) => path.startsWith(`${folder}/`));
}

export function findTemplateEngines(program: Program): void {
  for (const cls of program.userClasses) {
    if (ENGINES.test(cls.name) && !cls.module!.runsGenerated) {
      program.generatesCode = true;
      for (const module of modulesOf(program, cls.module!)) module.runsGenerated = true;
      program.report('generated-code', cls.module!.main, cls.decl!.line, cls.name);
    }
    if (!TEMPLATE_CLASSES.test(cls.name)) continue;
    cls.writesAnyProperty = true;
    for (const method of cls.methods.values()) {
      method.overriddenUnseen = RENDERING.test(method.name) || DESCRIBING.test(method.name);
      if (RENDERING.test(method.name)) Object.assign(method.unit!, { level: 1, prints: true });
    }
  }
}
