import type { Flags } from '../versions.js';
import type * as ci from './index.js';

type Name = keyof typeof ci;

/** What `Common.php` declares in a release. These exist before any helper is loaded, so no helper can replace one. */
export function commonFunctions(release: Flags): Name[] {
  const groups: [exists: boolean, names: Name[]][] = [
    [true, ['show_error', 'show_404', 'log_message', '_exception_handler']],
    [release.initFiles, ['_load_class', '_get_config']],
    [!release.initFiles, ['load_class', 'get_config', 'config_item']],
    [release.constantsFile, ['is_really_writable']],
    [release.errorStatus, ['is_php', 'set_status_header']],
    [release.errorStatus && !release.coreFolder, ['instantiate_class']],
    [release.coreFolder, ['is_loaded', 'remove_invisible_characters']],
    [release.htmlEscape, ['html_escape']],
    [release.errorViews, ['is_cli', 'is_https', 'get_mimes', 'function_usable']],
    [release.errorViews, ['_error_handler', '_shutdown_handler', '_stringify_attributes']],
  ];
  return groups.flatMap(([exists, names]) => (exists ? names : []));
}
