import { createRequire } from 'node:module';
import { hostname } from 'node:os';
import { asArray, current, isArray, phpAtLeast, str, toBytes, toInt, warning, type Value } from '../../../core.js';
import { setting } from '../core/settings.js';
import { disabled, isSealed } from '../sealed.js';
import { escapeshellcmd } from './commands.js';
import { runCommand } from './run.js';

const TEMPORARY_FAILURE = 75;

/** Control characters become spaces, except where they fold a long header. */
function oneHeader(value: Value): string {
  return str(value)
    .trimEnd()
    .replace(/\r\n[ \t]+|[\0-\x1f\x7f]/g, (match) => (match.length > 1 ? match : ' '));
}

function headerBlock(headers: Value): string {
  if (!isArray(headers)) return str(headers).trimEnd();
  const lines = asArray(headers)
    .entries()
    .flatMap(([name, value]) =>
      (isArray(value) ? asArray(value).values() : [value]).map((one) => `${oneHeader(name)}: ${oneHeader(one)}`),
    );
  return lines.join('\r\n');
}

/** As PHP on Windows sends mail, to the server that the `SMTP` setting names. */
async function relay(to: string, head: string, body: string, parameters: string): Promise<boolean> {
  const field = (name: string): string[] =>
    [...head.matchAll(new RegExp(`^${name}:(.*)`, 'gim'))].map((match) => match[1]);
  const from = /-f ?'?([^\s']+)/.exec(parameters)?.[1] ?? (setting('sendmail_from') || field('from')[0]);
  const transport = createRequire(import.meta.url)('nodemailer').createTransport({
    host: setting('SMTP'),
    port: toInt(setting('smtp_port')),
    name: hostname(),
    ignoreTLS: true,
  });
  try {
    const raw = toBytes(head.replace(/^bcc:.*\r?\n/gim, '') + body);
    await transport.sendMail({ envelope: { from, to: [to, ...field('b?cc')].join(',') }, raw });
    return true;
  } catch (error) {
    warning(`mail(): SMTP server response: ${(error as Error).message}`);
    return false;
  }
}

/** Mail goes to the `sendmail_path` command, or to the `SMTP` server if the app's settings name one and no command. */
export async function mail(
  to: Value,
  subject: Value,
  message: Value,
  additional_headers: Value = [],
  additional_params: Value = '',
): Promise<boolean> {
  if (isSealed()) return disabled('mail');
  const extra = headerBlock(additional_headers);
  if (/^[\s:]|\n\r?\n|\r\r/.test(extra)) {
    warning('mail(): Multiple or malformed newlines found in additional_header');
    return false;
  }
  const end = phpAtLeast(8) ? '\r\n' : '\n';
  const head = [`To: ${oneHeader(to)}`, `Subject: ${oneHeader(subject)}`, extra].filter(Boolean).join(end) + end;
  const body = end + str(message) + end;
  const { ini } = current().program;
  if (ini.SMTP && !ini.sendmail_path) return relay(oneHeader(to), head, body, str(additional_params));
  const { status } = await runCommand(
    `${setting('sendmail_path')} ${escapeshellcmd(additional_params)}`,
    toBytes(head + body),
  );
  return status === 0 || status === TEMPORARY_FAILURE;
}
