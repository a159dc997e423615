// Connecting to an FTP server, and the commands that move no data.
import {
  PhpArray,
  PhpTypeError,
  bool,
  int,
  isInteger,
  phpAtLeast,
  raise,
  str,
  toInt,
  typeName,
  wrongValue,
} from '../../../core.js';
import type { MaybePromise, Mixed, Numeric, Ref, Value } from '../../../core.js';
import { failure, outOfRange } from '../../text/arguments.js';
import { reasonOf } from '../filesystem/failures.js';
import { Wire } from '../network/wire.js';
import { disabled, isSealed } from '../sealed.js';
import { Session, withSession } from './session.js';

export const FTP_TIMEOUT_SEC: number = 0;
export const FTP_AUTOSEEK: number = 1;
export const FTP_USEPASVADDRESS: number = 2;

const OPTIONS = ['seconds', 'seeks', 'trustsPassiveAddress'] as const;
const OPTION_RULE = 'must be one of FTP_TIMEOUT_SEC, FTP_AUTOSEEK, or FTP_USEPASVADDRESS';

async function connect(caller: string, host: string, port: number, seconds: number): Promise<Mixed> {
  if (isSealed()) return disabled(caller);
  if (seconds <= 0)
    return outOfRange(caller, 3, 'timeout', 'must be greater than 0', 'Timeout has to be greater than 0');
  const unknownHost = (): false =>
    failure(caller, `php_network_getaddresses: getaddrinfo for ${host} failed: Name or service not known`);
  if (!host) return unknownHost();
  try {
    const wire = await Wire.open({ host, port: port & 0xffff || 21 }, seconds * 1000);
    const session = new Session(wire, seconds, caller === 'ftp_ssl_connect');
    return (await session.reply(220)) && session.handle;
  } catch (error) {
    reasonOf(error);
    return (error as NodeJS.ErrnoException).syscall === 'getaddrinfo' && unknownHost();
  }
}

/** A command that gives `true`, or warns. */
function simply(caller: string, ftp: Value, verb: string, argument: Value, code: number): MaybePromise<boolean> {
  return withSession(caller, ftp, async (session) => {
    if (verb === 'CWD' || verb === 'CDUP') session.known.folder = undefined;
    return (await session.ask(verb, str(argument), code)) || session.refused(caller);
  });
}

function quotedIn(text: string): string | undefined {
  return /"(.*)"/s.exec(text)?.[1];
}

export function ftp_connect(hostname: Value, port: Value = 21, timeout: Value = 90): Promise<Mixed> {
  return connect('ftp_connect', str(hostname), toInt(port), toInt(timeout));
}

export function ftp_ssl_connect(hostname: Value, port: Value = 21, timeout: Value = 90): Promise<Mixed> {
  return connect('ftp_ssl_connect', str(hostname), toInt(port), toInt(timeout));
}

export function ftp_login(ftp: Value, username: Value, password: Value): MaybePromise<boolean> {
  return withSession('ftp_login', ftp, async (session) => {
    return (await session.login(str(username), str(password))) || session.refused('ftp_login');
  });
}

export function ftp_close(ftp: Value): boolean {
  return withSession('ftp_close', ftp, (session) => {
    session.close();
    return true;
  });
}

export function ftp_quit(ftp: Value): boolean {
  return ftp_close(ftp);
}

export function ftp_pasv(ftp: Value, enable: Value): MaybePromise<boolean> {
  return withSession('ftp_pasv', ftp, (session) => session.setPassive(bool(enable)));
}

export function ftp_pwd(ftp: Value): MaybePromise<string | false> {
  return withSession('ftp_pwd', ftp, async (session) => {
    session.known.folder ??= (await session.ask('PWD', '', 257)) ? quotedIn(session.text) : undefined;
    return session.known.folder ?? session.refused('ftp_pwd');
  });
}

export function ftp_systype(ftp: Value): MaybePromise<string | false> {
  return withSession('ftp_systype', ftp, async (session) => {
    session.known.system ??= (await session.ask('SYST', '', 215)) ? session.text.trim().split(' ')[0] : undefined;
    return session.known.system ?? session.refused('ftp_systype');
  });
}

export function ftp_chdir(ftp: Value, directory: Value): MaybePromise<boolean> {
  return simply('ftp_chdir', ftp, 'CWD', directory, 250);
}

export function ftp_cdup(ftp: Value): MaybePromise<boolean> {
  return simply('ftp_cdup', ftp, 'CDUP', '', 250);
}

export function ftp_rmdir(ftp: Value, directory: Value): MaybePromise<boolean> {
  return simply('ftp_rmdir', ftp, 'RMD', directory, 250);
}

export function ftp_delete(ftp: Value, filename: Value): MaybePromise<boolean> {
  return simply('ftp_delete', ftp, 'DELE', filename, 250);
}

export function ftp_exec(ftp: Value, command: Value): MaybePromise<boolean> {
  return simply('ftp_exec', ftp, 'SITE EXEC', command, 200);
}

export async function ftp_rename(ftp: Value, from: Value, to: Value): Promise<boolean> {
  return (await simply('ftp_rename', ftp, 'RNFR', from, 350)) && simply('ftp_rename', ftp, 'RNTO', to, 250);
}

export async function ftp_chmod(ftp: Value, permissions: Value, filename: Value): Promise<number | false> {
  const mode = toInt(permissions);
  return (await simply('ftp_chmod', ftp, 'SITE', `CHMOD ${mode.toString(8)} ${str(filename)}`, 200)) && mode;
}

export function ftp_mkdir(ftp: Value, directory: Value): MaybePromise<string | false> {
  return withSession('ftp_mkdir', ftp, async (session) => {
    if (!(await session.ask('MKD', str(directory), 257))) return session.refused('ftp_mkdir');
    return quotedIn(session.text) ?? str(directory);
  });
}

async function succeeds(session: Session, verb: string, argument: string): Promise<boolean> {
  return (await session.ask(verb, argument)) && session.code >= 200 && session.code < 300;
}

export function ftp_site(ftp: Value, command: Value): MaybePromise<boolean> {
  return withSession('ftp_site', ftp, async (session) => {
    return (await succeeds(session, 'SITE', str(command))) || session.refused('ftp_site');
  });
}

export function ftp_alloc(ftp: Value, size: Value, response?: Ref): MaybePromise<boolean> {
  return withSession('ftp_alloc', ftp, async (session) => {
    if (toInt(size) <= 0) return false;
    const granted = await succeeds(session, 'ALLO', str(int(size)));
    if (response) response.value = session.text;
    return granted;
  });
}

export function ftp_raw(ftp: Value, command: Value): MaybePromise<PhpArray | null> {
  return withSession('ftp_raw', ftp, async (session) => {
    return (await session.ask(str(command), '')) ? PhpArray.list(session.lines) : null;
  });
}

export function ftp_size(ftp: Value, filename: Value): MaybePromise<Numeric> {
  return withSession('ftp_size', ftp, async (session) => {
    return (await session.useType('I')) && (await session.ask('SIZE', str(filename), 213)) ? int(session.text) : -1;
  });
}

export function ftp_mdtm(ftp: Value, filename: Value): MaybePromise<number> {
  return withSession('ftp_mdtm', ftp, async (session) => {
    const stamp =
      (await session.ask('MDTM', str(filename), 213)) && /(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)/.exec(session.text);
    if (!stamp) return -1;
    const [year, month, ...rest] = stamp.slice(1).map(Number);
    return Date.UTC(year, month - 1, ...rest) / 1000;
  });
}

export function ftp_set_option(ftp: Value, option: Value, value: Value): boolean {
  const [caller, name] = ['ftp_set_option', OPTIONS[toInt(option)]];
  return withSession(caller, ftp, (session) => {
    if (!name) return wrongValue(caller, 2, 'option', OPTION_RULE);
    if (name === 'seconds' ? !isInteger(value) : typeof value !== 'boolean') {
      const wanted = `${name === 'seconds' ? 'int' : 'bool'} for the FTP_${['TIMEOUT_SEC', 'AUTOSEEK', 'USEPASVADDRESS'][toInt(option)]}`;
      const problem = `Argument #3 ($value) must be of type ${wanted} option, ${typeName(value)} given`;
      return phpAtLeast(8) ? raise(PhpTypeError, `${caller}(): ${problem}`) : failure(caller, problem);
    }
    if (name === 'seconds' && toInt(value) <= 0)
      return wrongValue(caller, 3, 'value', 'must be greater than 0 for the FTP_TIMEOUT_SEC option');
    Object.assign(session, { [name]: value });
    return true;
  });
}

export function ftp_get_option(ftp: Value, option: Value): number | boolean {
  const name = OPTIONS[toInt(option)];
  return withSession('ftp_get_option', ftp, (session) =>
    name ? session[name] : wrongValue('ftp_get_option', 2, 'option', OPTION_RULE),
  );
}
