// PHP files that the app reads or writes as text, as installers and settings pages do.
import { posix } from 'node:path';
import { finding } from '../report/finding.js';
import type { App } from './app.js';
import { lineAt } from './source-text.js';

const FILE_CALL =
  /(?<![\w$>:])(file_get_contents|file_put_contents|fopen|file|readfile|read_file|write_file|copy|md5_file|sha1_file|highlight_file|show_source)\s*\(([^;]{1,300})/g;
const PHP_NAME = /['"}]\/?([\w./-]+?)(?:\.php['"]|['"]\s*\.\s*EXT\b)/g;
const FIRST_VARIABLE = /^[^,$]*\$(this->)?(\w+)/;
const NEARBY = 10_000;
const WRITING_MODE = /^[^,]*,\s*['"][wax]/;
/** CodeIgniter 4's parser takes its templates' text. */
const USES_PARSER = /::parser\(|service\(\s*['"]parser['"]/;

/** The `.php` names in a call's first argument, or in what is assigned to its variable. */
function namesIn(args: string, code: string, at: number): string[] {
  const [, isProperty, variable] = FIRST_VARIABLE.exec(args) ?? [];
  const assignment = new RegExp(`(?:\\$|->)${variable}\\s*=[^;=][^;]{0,300}`, 'g');
  // A local variable holds what it was last given; a property may be set anywhere in the file.
  const assigned = isProperty
    ? code.match(assignment)
    : code
        .slice(Math.max(0, at - NEARBY), at)
        .match(assignment)
        ?.slice(-1);
  const texts = [args.split(',')[0], ...(assigned ?? [])];
  return texts.flatMap((text) => [...text.matchAll(PHP_NAME)].map(([, name]) => `${name.replace(/^[./]+/, '')}.php`));
}

/** Which of `modules` must also be kept as data, given the app's own `sources`. */
export function readAsText(app: App, sources: ReadonlyMap<string, string>, modules: readonly string[]): Set<string> {
  const byName = new Map<string, string[]>();
  for (const path of modules)
    (byName.get(posix.basename(path)) ?? byName.set(posix.basename(path), []).get(posix.basename(path))!).push(path);
  const kept = new Set<string>();
  let parsesViews = false;
  for (const [path, code] of sources) {
    parsesViews ||= app.line === 'ci4' && USES_PARSER.test(code);
    if (!/\.php['"]|\bEXT\b/.test(code)) continue;
    for (const { 1: call, 2: args, index } of code.matchAll(FILE_CALL)) {
      const named = namesIn(args, code, index).flatMap((name) =>
        (byName.get(posix.basename(name)) ?? []).filter((module) => `/${module}`.endsWith(`/${name}`)),
      );
      for (const module of named) kept.add(module);
      if (named.length && (/put|write/.test(call) || (call === 'fopen' && WRITING_MODE.test(args)))) {
        app.findings.push(finding('writes-php', path, lineAt(code, index), named[0]));
      }
    }
  }
  if (parsesViews) for (const path of modules) if (/(?:^|\/)Views\//.test(path)) kept.add(path);
  return kept;
}
