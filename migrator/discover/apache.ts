// The web server's part in an app: settings that carry over, and rules that do not.
import { posix } from 'node:path';
import { holds } from '../../runtime/server/files/access.js';
import { parseHtaccess, type Directive } from '../../runtime/server/files/htaccess.js';
import { finding } from '../report/finding.js';
import type { App } from './app.js';
import { isWithin } from './tree.js';

export interface ServerSettings {
  ini: Record<string, string>;
  server: Record<string, string>;
}

/** Directives that are honoured, or that ask for what is so anyway. */
const HONOURED =
  /^(?:options|indexignore|rewrite(?:engine|base|cond)|serversignature|order|satisfy|adddefaultcharset|directoryindex|acceptpathinfo|remove(?:handler|type)|php_flag engine|(?:deny|allow) from all|require all|redirect(?:match)? 4\d\d|errordocument 404 \S*index\.php)\b/;
const TUNING =
  /^(?:expires|mod_gzip|addoutputfilter|setoutputfilter|filter|fileetag|browsermatch|deflate|add(?:type|encoding|charset))/;
const ACCESS = /^(?:auth|require|allow|deny)/;

function isHonouredRewrite(
  { args: [, target = '', flags = ''] }: Directive,
  conditions: Directive[],
  index: string,
): boolean {
  if (/E=HTTP_AUTHORIZATION/i.test(flags)) return true;
  if (/\bR\b(?!=4)|^https?:/i.test(`${target} ${flags}`)) return false;
  const toFront = new RegExp(`(?:^|/)${posix.basename(index)}(?:\\??/?\\$\\d)?$`).test(target);
  return toFront || (target === '-' && conditions.every(({ args }) => holds(args, '/', '') !== undefined));
}

function readHtaccess(app: App, path: string, settings: ServerSettings | undefined): void {
  const conditions: Directive[] = [];
  const reported = new Set<string>();
  for (const directive of parseHtaccess(app.tree.text(path))) {
    const { name, args, line } = directive;
    const text = `${name} ${args.join(' ')}`;
    if (name === 'rewritecond') conditions.push(directive);
    if (HONOURED.test(text.toLowerCase())) continue;
    if (name === 'rewriterule' && isHonouredRewrite(directive, conditions.splice(0), app.layout.index)) continue;
    if (settings && /^(?:setenv|php_value|php_flag)$/.test(name) && !directive.files && !directive.conditional) {
      settings[name === 'setenv' ? 'server' : 'ini'][args[0]] = iniText(args[1] ?? '', name === 'php_flag');
      continue;
    }
    const code = TUNING.test(name) ? 'htaccess-tuning' : ACCESS.test(name) ? 'htaccess-access' : 'htaccess-rule';
    const kind = code === 'htaccess-rule' ? (name === 'rewriterule' ? text : name) : code;
    if (!reported.has(kind)) app.findings.push(finding(code, path, line, name));
    reported.add(kind);
  }
}

/** php.ini's words for true and false, as `ini_get` gives them. */
function iniText(value: string, isFlag: boolean): string {
  if (!isFlag) return value;
  return /^(?:on|true|yes)$/i.test(value) ? '1' : /^(?:off|false|no|none)$/i.test(value) ? '0' : value;
}

/** Reads the `.htaccess` and `.user.ini` files that applied to the front controller, and reports the rest. */
export function readServerSettings(app: App, kept: Iterable<string>): ServerSettings {
  const { tree, layout } = app;
  const home = posix.dirname(layout.index);
  const settings: ServerSettings = { ini: {}, server: {} };
  for (const path of kept) {
    const folder = posix.dirname(path);
    if (!isWithin(path, home) || isWithin(path, layout.vendor)) continue;
    if (posix.basename(path) === '.htaccess') readHtaccess(app, path, folder === home ? settings : undefined);
  }
  for (const [, name, value] of tree
    .text(posix.join(home, '.user.ini'))
    .matchAll(/^[ \t]*([\w.]+)[ \t]*=[ \t]*"?([^";\r\n]*)/gm)) {
    settings.ini[name] = iniText(value.trim(), true);
  }
  return settings;
}
