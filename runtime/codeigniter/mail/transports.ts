// Hands a finished message to an SMTP server or to sendmail.
import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { current, toBytes } from '../../php/core.js';
import { isPlainAddress } from './address.js';

export interface SmtpServer {
  /** It may start with `ssl://` or `tls://`, which both mean TLS from the first byte. */
  host: string;
  port: number;
  /** `ssl` for TLS from the first byte, `tls` for STARTTLS. With neither, nothing is encrypted. */
  crypto: string;
  user: string;
  password: string;
  /** In seconds. */
  timeout: number;
  /** The name to greet the server with. */
  clientName: string;
  /** Whether to ask for delivery notices. */
  notify: boolean;
}

export interface Envelope {
  from: string;
  to: readonly string[];
}

export interface Delivery {
  sent: boolean;
  /** The server's last reply, or what went wrong. */
  reply: string;
  /** True when it was the login that the server refused. */
  loginRefused?: boolean;
}

export async function sendBySmtp(server: SmtpServer, { from, to }: Envelope, message: string): Promise<Delivery> {
  if (current().program.sealed) return { sent: false, reply: '0 Outgoing connections are turned off' };
  const nodemailer: typeof import('nodemailer') = createRequire(import.meta.url)('nodemailer');
  const [, scheme, host] = /^(?:(ssl|tls|tcp):\/\/)?(.*)$/is.exec(server.host)!;
  const timeout = (server.timeout || 60) * 1000;
  const transport = nodemailer.createTransport({
    host,
    port: server.port,
    name: server.clientName,
    secure: server.crypto === 'ssl' || /ssl|tls/i.test(scheme ?? ''),
    requireTLS: server.crypto === 'tls',
    ignoreTLS: server.crypto !== 'tls',
    auth: server.user ? { user: server.user, pass: server.password } : undefined,
    connectionTimeout: timeout,
    greetingTimeout: timeout,
    socketTimeout: timeout,
  });
  try {
    const dsn = server.notify ? { dsn: { notify: ['success', 'delay', 'failure'] } } : {};
    const { response, rejected } = await transport.sendMail({
      envelope: { from, to: [...to], ...dsn },
      raw: toBytes(message),
    });
    return rejected.length
      ? { sent: false, reply: `The server refused ${rejected.join(', ')}` }
      : { sent: true, reply: response };
  } catch (error) {
    const { response, message: problem, code } = error as Error & { response?: string; code?: string };
    return { sent: false, reply: response ?? problem, loginRefused: code === 'EAUTH' };
  } finally {
    transport.close();
  }
}

/** Pipes the message, whose headers name its recipients, to sendmail. Gives the exit status, or `undefined` if it may not run. */
export function sendBySendmail(command: string, from: string, message: string): Promise<number | undefined> {
  if (current().program.sealed) return Promise.resolve(undefined);
  const [program, ...options] = command.trim().split(/\s+/);
  const sender = isPlainAddress(from) ? ['-f', from] : [];
  return new Promise((resolve) => {
    const child = spawn(program || 'sendmail', [...options, '-oi', ...sender, '-t'], {
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    child.on('error', () => resolve(127)).on('close', (status: number | null) => resolve(status ?? 1));
    child.stdin.on('error', () => {}).end(toBytes(message));
  });
}
