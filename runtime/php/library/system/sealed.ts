// A sealed app behaves like a PHP whose `disable_functions` lists every way out of the process.
import { PhpError, current, phpAtLeast, raise, warning, type Mixed } from '../../core.js';

export const SEALED_FUNCTIONS: ReadonlySet<string> = new Set(
  `curl_exec curl_multi_exec fsockopen pfsockopen stream_socket_client socket_connect socket_sendto mail mb_send_mail ftp_connect
  ftp_ssl_connect ldap_connect gethostbyname gethostbynamel gethostbyaddr checkdnsrr dns_check_record dns_get_record
  getmxrr dns_get_mx exec shell_exec system passthru popen proc_open`.split(/\s+/),
);

export function isSealed(): boolean {
  return current().program.sealed;
}

/** What calling a disabled function does: an `Error` from PHP 8, and before it a warning and `null`. */
export function disabled(name: string): Mixed {
  if (phpAtLeast(8)) raise(PhpError, `Call to undefined function ${name}()`);
  warning(`${name}() has been disabled for security reasons`);
  return null;
}
