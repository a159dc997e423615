import { current } from './context.js';

const DEFAULTS: Readonly<Record<string, string>> = {
  'arg_separator.input': '&',
  'arg_separator.output': '&',
  'date.timezone': 'UTC',
  default_charset: 'UTF-8',
  default_mimetype: 'text/html',
  default_socket_timeout: '60',
  display_errors: '0',
  error_log: '',
  file_uploads: '1',
  html_errors: '0',
  include_path: '.',
  log_errors: '1',
  max_execution_time: '30',
  memory_limit: '512M',
  output_buffering: '4096',
  precision: '14',
  short_open_tag: '1',
  variables_order: 'GPCS',
};

/** A php.ini setting: this request's `ini_set`, then the app's configuration, then the default. */
export function iniValue(name: string): string | undefined {
  const { ini, program } = current();
  if (ini.has(name)) return ini.get(name);
  if (Object.hasOwn(program.ini, name)) return program.ini[name];
  return Object.hasOwn(DEFAULTS, name) ? DEFAULTS[name] : undefined;
}

export function iniEnabled(name: string): boolean {
  return /^(?:[1-9]|on$|yes$|true$|stdout$)/i.test(iniValue(name) ?? '');
}
