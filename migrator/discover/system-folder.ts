// The app's copy of the framework. The runtime stands in for most of it; the rest is converted from here.
import { finding } from '../report/finding.js';
import type { App } from './app.js';
import { hasFingerprints, originOf } from './fingerprint.js';
import { isPhpName, type Role } from './roles.js';
import { systemVersion } from './versions.js';

/** Paths inside the system folder that the runtime replaces as a whole. */
const INTERNALS = {
  classic: /^(?:core|codeigniter|database|drivers|scaffolding)\//,
  ci4: /^(?:ThirdParty\/(?:Kint|Escaper)|Debug\/(?:Toolbar|Kint)|HotReloader|Test|Database\/(?:MySQLi|Postgre|SQLite3|SQLSRV|OCI8))\b|^(?:\w*bootstrap|rewrite|Boot|Common|ComposerScripts)\.php$/,
};

/** Files that the runtime loads by a name that no converted code holds. */
const LOADED_BY_NAME = {
  classic: /^language\//,
  ci4: /^(?:Language\/|Session\/Handlers\/MemcachedHandler\.php$|Commands\/(?:Cache\/|Database\/(?:Migrate\w*|Seed)\.php$))/,
};

/** Files that stand alone, so that the app's edited copy can take the place of the runtime's. */
const SELF_CONTAINED =
  /^(?:helpers|language)\/|^libraries\/(?:Cart|Email|Encrypt|Encryption|Form_validation|Ftp|Image_lib|Migration|Pagination|Parser|Session|Table|Upload|User_agent|Validation|Zip)\.php$/i;

/** Gives the role of each file of the system folder, by its path inside it. */
export function systemRoles(app: App, supplied: ReadonlySet<string>): (inner: string) => Role {
  const { tree, layout, line, findings } = app;
  const release = systemVersion(tree, layout.system)?.version;
  const comparable = release !== undefined && hasFingerprints(release);
  if (release && !comparable) findings.push(finding('system-not-compared', layout.system, 0, release));

  // Development versions of 3.0 had a session library that no release has.
  const hasEarlySessions = tree.files.has(`${layout.system}/libraries/Session/drivers/Session_cookie.php`);

  return (inner: string): Role => {
    const path = `${layout.system}/${inner}`;
    const replaced = supplied.has(inner) || INTERNALS[line].test(inner);
    if (!isPhpName(inner)) return replaced ? 'skip' : 'copy';
    if (hasEarlySessions && /^libraries\/(?:Session\/|Driver\.php)/.test(inner)) return 'convert';
    // 1.x keeps these in the system folder.
    if (/^(?:logs|cache)\//.test(inner)) return 'copy';
    // In a version that was never released, only what can be honoured is worth telling from the releases' files.
    const origin = comparable || (release && SELF_CONTAINED.test(inner)) ? originOf(inner, tree.bytes(path)) : 'stock';
    if (origin === 'added') return replaced ? 'onDemand' : 'convert';
    if (origin === 'edited' && replaced) {
      if (SELF_CONTAINED.test(inner)) return 'convert';
      findings.push(finding('system-edited', path, 0));
    }
    return replaced ? 'skip' : LOADED_BY_NAME[line].test(inner) ? 'convert' : 'onDemand';
  };
}
