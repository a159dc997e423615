// Reads visibility and parameters from TypeScript syntax.
import type { Class, ParamPattern, PropertyKey } from 'oxc-parser';
import type { ParameterInfo } from '../../php/core.js';
import type { ClassFacts, MemberList } from './declarations.js';

const REF_TYPE = /^(?:undefined\s*\|\s*)?Ref\b(?!\.)/;

interface Annotated {
  typeAnnotation?: { typeAnnotation: { start: number; end: number } } | null;
  optional?: boolean;
}

function parameterOf(pattern: ParamPattern, position: number, code: string): ParameterInfo {
  const node = pattern.type === 'TSParameterProperty' ? pattern.parameter : pattern;
  const target = node.type === 'AssignmentPattern' ? node.left : node.type === 'RestElement' ? node.argument : node;
  const span = ((node as Annotated).typeAnnotation ?? (target as Annotated).typeAnnotation)?.typeAnnotation;
  const type = span && code.slice(span.start, span.end);
  const variadic = node.type === 'RestElement';
  const isRef = type !== undefined && REF_TYPE.test(type) && (variadic || !type.endsWith('[]'));
  return {
    name: target.type === 'Identifier' ? target.name.replace(/(?<=.)_$/, '') : `arg${position}`,
    optional: variadic || node.type === 'AssignmentPattern' || (target as Annotated).optional || undefined,
    variadic: variadic || undefined,
    byRef: isRef || undefined,
    type,
  };
}

export function parametersOf(patterns: readonly ParamPattern[], code: string): ParameterInfo[] {
  return patterns
    .map((pattern, position) => parameterOf(pattern, position, code))
    .filter(({ name }, position) => name !== 'this' || position > 0);
}

function keyOf(key: PropertyKey, computed: boolean): string | undefined {
  if (key.type === 'Literal') return String(key.value);
  return key.type === 'Identifier' && !computed ? key.name : undefined;
}

export function classFactsOf(node: Class, code: string, namespace: string | undefined): ClassFacts {
  const facts: ClassFacts = { namespace: node.id ? namespace : undefined, methods: [] };
  const add = (list: MemberList, key: string): unknown => (facts[list] ??= []).push(key);
  if (node.abstract) facts.abstract = true;
  for (const member of node.body.body) {
    const key = 'key' in member ? keyOf(member.key, member.computed) : undefined;
    if (key === undefined || !('key' in member)) continue;
    const hidden = member.accessibility === 'public' ? undefined : member.accessibility;
    if (!('kind' in member)) {
      // With no modifier a field is as visible as its ancestors have it.
      // A bare `declare` only gives a type to a member that comes from elsewhere.
      if (member.accessibility) add(member.accessibility, key);
      if (!member.static && (member.accessibility || !member.declare)) add('fields', key);
    } else if (member.kind === 'method') {
      if (hidden) add(hidden, `${key}()`);
      if (member.type === 'TSAbstractMethodDefinition') add('abstractMethods', `${key}()`);
      const { body, params, returnType } = member.value;
      const returnsRef =
        (returnType && code.slice(returnType.start, returnType.end).includes('Promise<Ref')) || undefined;
      if (body) facts.methods.push([key, member.static, { parameters: parametersOf(params, code), returnsRef }]);
    } else if (hidden && member.kind !== 'constructor') add(hidden, key);
  }
  return facts;
}
