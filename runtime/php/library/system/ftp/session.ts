// One FTP connection. It sends the commands that PHP does, in active mode unless told otherwise, which npm's clients lack.
import { isIPv6, type AddressInfo } from 'node:net';
import { connect as connectTls, type TLSSocket } from 'node:tls';
import {
  ValueError,
  Resource,
  current,
  describe,
  fromBinary,
  phpAtLeast,
  raise,
  toBinary,
  warning,
  wrongType,
} from '../../../core.js';
import type { Mixed, Value } from '../../../core.js';
import { reasonOf } from '../filesystem/failures.js';
import { Listener } from '../network/listener.js';
import { Wire } from '../network/wire.js';

/** @since 8.1 */
export class FtpConnection {
  static {
    describe(this, { name: 'FTP\\Connection' });
  }
}

const sessions = new WeakMap<object, Session>();

export class Session {
  readonly handle: Mixed = phpAtLeast(8, 1) ? new FtpConnection() : new Resource('FTP Buffer');
  /** The last reply: its code, the text after that, and all its lines. */
  code: number = 0;
  text: string = '';
  lines: string[] = [];
  isOpen: boolean = true;
  seeks: boolean = true;
  trustsPassiveAddress: boolean = true;
  /** What the server has said, which PHP asks only once. */
  readonly known: { folder?: string; system?: string } = {};
  #type: string = '';
  #passive: 'off' | 'wanted' | { host: string; port: number } = 'off';
  #secured: 'no' | 'commands' | 'all' = 'no';

  constructor(
    private wire: Wire,
    public seconds: number,
    private readonly wantsTls: boolean,
  ) {
    sessions.set(this.handle, this);
    current().cleanups.push(() => this.close());
  }

  /** Whether `work` ends well. A connection's failure becomes the last reply. */
  async #guard(work: () => Promise<boolean>): Promise<boolean> {
    this.wire.patience = this.seconds * 1000;
    try {
      return await work();
    } catch (error) {
      const isTls = /^ERR_(?:SSL|TLS)/.test((error as Mixed)?.code);
      [this.code, this.text] = [0, isTls ? 'SSL/TLS handshake failed' : reasonOf(error)];
      return false;
    }
  }

  /** Reads a reply, and says whether it has one of these codes. With none, any will do. */
  reply(...codes: number[]): Promise<boolean> {
    this.lines = [];
    return this.#guard(async () => {
      let line: string;
      do this.lines.push((line = fromBinary(await this.wire.line())));
      while (!/^\d{3} /.test(line));
      [this.code, this.text] = [Number(line.slice(0, 3)), line.slice(4)];
      return !codes.length || codes.includes(this.code);
    });
  }

  /** A line end in a name would start another command, so nothing is sent then. */
  async ask(verb: string, argument: string, ...codes: number[]): Promise<boolean> {
    const line = argument ? `${verb} ${argument}` : verb;
    if (/[\r\n]/.test(line)) return false;
    return this.#guard(() => this.wire.send(`${toBinary(line)}\r\n`).then(() => this.reply(...codes)));
  }

  /** PHP's warning, which is the server's last words. */
  refused(caller: string): false {
    if (this.text) warning(`${caller}(): ${this.text}`);
    return false;
  }

  /** As in PHP, the server's certificate is not checked. */
  #secure({ socket }: Wire): Promise<Wire> {
    const session = (this.wire.socket as Partial<TLSSocket>).getSession?.();
    const secure = connectTls({ socket: socket.removeAllListeners('data'), session, rejectUnauthorized: false });
    return new Wire(secure).reach('secureConnect', this.seconds * 1000);
  }

  async #startTls(): Promise<boolean> {
    const isModern = await this.ask('AUTH', 'TLS', 234);
    if (!isModern && !(await this.ask('AUTH', 'SSL', 334))) return false;
    this.wire = await this.#secure(this.wire);
    const protectsData = !isModern || ((await this.ask('PBSZ', '0')) && (await this.ask('PROT', 'P', 200)));
    this.#secured = protectsData ? 'all' : 'commands';
    return true;
  }

  async login(user: string, password: string): Promise<boolean> {
    if (this.wantsTls && this.#secured === 'no' && !(await this.#guard(() => this.#startTls()))) return false;
    return (await this.ask('USER', user, 230, 331)) && (this.code === 230 || this.ask('PASS', password, 230));
  }

  async useType(type: 'A' | 'I'): Promise<boolean> {
    if (type !== this.#type && !(await this.ask('TYPE', type, 200))) return false;
    this.#type = type;
    return true;
  }

  /** Turning it on asks the server at once for the next transfer's address. */
  async setPassive(wanted: boolean): Promise<boolean> {
    if (wanted && typeof this.#passive === 'object') return true;
    this.#passive = 'off';
    const host = this.wire.socket.remoteAddress ?? '';
    if (!wanted) return true;
    const extended = isIPv6(host) && (await this.ask('EPSV', '', 229)) && /\((.)\1\1(\d+)\1/.exec(this.text);
    const plain = !extended && (await this.ask('PASV', '', 227)) && /\d+(?:,\d+){5}/.exec(this.text);
    if (extended) this.#passive = { host, port: Number(extended[2]) & 0xffff };
    if (plain) {
      const bytes = plain[0].split(',').map((byte) => Number(byte) & 0xff);
      this.#passive = {
        host: this.trustsPassiveAddress ? bytes.slice(0, 4).join('.') : host,
        port: bytes[4] * 256 + bytes[5],
      };
    }
    return this.#passive !== 'off';
  }

  async #dataEnd(): Promise<Wire | Listener | undefined> {
    if (this.#passive === 'off') return Listener.open({ host: this.wire.socket.localAddress, port: 0 });
    if (!(await this.setPassive(true))) return undefined;
    const target = this.#passive as { host: string; port: number };
    this.#passive = 'wanted';
    return Wire.open(target, this.seconds * 1000);
  }

  #announce({ address, port }: AddressInfo): Promise<boolean> {
    if (isIPv6(address)) return this.ask('EPRT', `|2|${address}|${port}|`, 200);
    return this.ask('PORT', [...address.split('.'), port >> 8, port & 0xff].join(), 200);
  }

  /** Runs a command that needs a second connection, on which `work` reads or writes. */
  transfer(
    type: 'A' | 'I',
    verb: string,
    path: string,
    offset: number,
    work: (data: Wire) => Promise<void>,
  ): Promise<boolean> {
    return this.#guard(async () => {
      const end = (await this.useType(type)) && (await this.#dataEnd());
      if (!end) return false;
      let data = end instanceof Wire ? end : undefined;
      try {
        if (end instanceof Listener && !(await this.#announce(end.address as AddressInfo))) return false;
        if (offset > 0 && !(await this.ask('REST', String(offset), 350))) return false;
        // Some servers open no connection for an empty folder.
        if (!(await this.ask(verb, path, 125, 150))) return this.code === 226 && /LI?S/.test(verb);
        data ??= await (end as Listener).accept(this.seconds * 1000);
        if (this.#secured === 'all') data = await this.#secure(data);
        data.patience = this.seconds * 1000;
        await work(data);
        data.socket.end();
        return await this.reply(200, 226, 250);
      } finally {
        data?.socket.destroy();
        if (end instanceof Listener) end.close();
      }
    });
  }

  /** It does not wait for the server's goodbye, so that a destructor can call it. */
  close(): void {
    if (this.isOpen) this.wire.socket.end('QUIT\r\n', () => this.wire.socket.destroy());
    this.isOpen = false;
    if (this.handle instanceof Resource) this.handle.closed = true;
  }
}

export function withSession<T>(caller: string, ftp: Value, work: (session: Session) => T): T {
  const session = sessions.get(ftp as object);
  if (!session) return wrongType(caller, 1, 'ftp', phpAtLeast(8, 1) ? 'FTP\\Connection' : 'resource', ftp);
  if (session.isOpen || (phpAtLeast(8, 1) && /close|quit/.test(caller))) return work(session);
  if (phpAtLeast(8)) raise(ValueError, 'FTP\\Connection is already closed');
  warning(`${caller}(): supplied resource is not a valid FTP Buffer resource`);
  return false as T;
}
