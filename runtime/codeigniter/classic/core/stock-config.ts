// What stands in for a config file that the app does not have at all. An item that an app's own
// config.php leaves out stays absent, as it does in CodeIgniter.
import { createRequire } from 'node:module';
import { PhpArray, arr, perProgram } from '../../../php/core.js';
import { flags } from '../../versions.js';

const EMPTY = `base_url url_suffix log_path log_file_extension error_views_path cache_path encryption_key cookie_prefix
  cookie_domain proxy_ips`;
const OFF = `enable_hooks composer_autoload enable_query_strings log_errors cache_query_string sess_expire_on_close
  sess_encrypt_cookie sess_use_database sess_match_ip sess_regenerate_destroy cookie_secure cookie_httponly
  standardize_newlines global_xss_filtering csrf_protection compress_output rewrite_short_tags`;

export function stockConfig(): PhpArray {
  const { uriSource } = flags();
  const config = arr({
    index_page: 'index.php',
    uri_protocol: uriSource === 'parsedUrl' ? 'REQUEST_URI' : uriSource === 'environment' ? 'auto' : 'AUTO',
    language: 'english',
    charset: 'UTF-8',
    subclass_prefix: 'MY_',
    permitted_uri_chars: 'a-z 0-9~%.:_\\-',
    allow_get_array: true,
    controller_trigger: 'c',
    function_trigger: 'm',
    directory_trigger: 'd',
    log_threshold: 0,
    log_file_permissions: 0o644,
    log_date_format: 'Y-m-d H:i:s',
    sess_driver: 'files',
    sess_cookie_name: 'ci_session',
    sess_table_name: 'ci_sessions',
    sess_expiration: 7200,
    sess_match_useragent: true,
    sess_time_to_update: 300,
    sess_samesite: 'Lax',
    cookie_path: '/',
    cookie_samesite: 'Lax',
    csrf_token_name: 'csrf_test_name',
    csrf_cookie_name: 'csrf_cookie_name',
    csrf_expire: 7200,
    csrf_regenerate: true,
    csrf_exclude_uris: [],
    time_reference: 'local',
  });
  for (const item of EMPTY.split(/\s+/)) config.set(item, '');
  for (const item of OFF.split(/\s+/)) config.set(item, false);
  return config;
}

export const stockMimes: () => PhpArray = perProgram(() => {
  const { types } = createRequire(import.meta.url)('mime-types') as typeof import('mime-types');
  return PhpArray.fromEntries(Object.entries(types));
});
