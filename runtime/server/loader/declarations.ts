// What the bundle calls as its modules load. `outline.ts` and `annotate.ts` write the calls.
import {
  classInfo,
  describe,
  describeFunction,
  type ClassDescription,
  type FunctionInfo,
  type ParameterInfo,
  type PhpClass,
} from '../../php/core.js';

export type MemberList = 'public' | 'protected' | 'private' | 'fields' | 'abstractMethods';

/** What a class's TypeScript says and its JavaScript does not. */
export interface ClassFacts extends Partial<Record<MemberList, string[]>> {
  namespace?: string;
  abstract?: boolean;
  methods: [key: string, isStatic: boolean, info: FunctionInfo][];
}

const LISTS: readonly MemberList[] = ['public', 'protected', 'private', 'fields', 'abstractMethods'];

/** Adds to whatever the class's own `describe` has said. */
export function declareClassFacts(cls: PhpClass, facts: ClassFacts): void {
  const info = classInfo(cls);
  const description: ClassDescription = {};
  for (const list of LISTS) if (facts[list]) description[list] = [...(info[list] ?? []), ...facts[list]];
  if (facts.abstract && info.kind === 'class') description.abstract = true;
  if (facts.namespace && info.name === cls.name) description.name = `${facts.namespace}\\${cls.name}`;
  for (const [key, isStatic, signature] of facts.methods) {
    const method: unknown = Object.getOwnPropertyDescriptor(isStatic ? cls : cls.prototype, key)?.value;
    if (typeof method === 'function') describeFunction(method, signature);
  }
  describe(cls, description);
}

export function declareParameters(declared: object, parameters: ParameterInfo[]): void {
  describeFunction(declared, { parameters });
}

const lateLinks: (() => void)[] = [];

/** Puts off an import that closes a cycle until the modules now loading have declared their classes. */
export function linkLater(link: () => void): void {
  lateLinks.push(link);
}

/** Loads a module and completes its late imports. One that fails leaves only its own names unbound. */
export function loadLinked<T>(load: () => T, report: (error: unknown) => void): T {
  try {
    return load();
  } finally {
    while (lateLinks.length) {
      try {
        lateLinks.pop()!();
      } catch (error) {
        report(error);
      }
    }
  }
}
