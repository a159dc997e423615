import {
  ErrorException,
  PhpArray,
  PhpError,
  bool,
  callFrom,
  caught,
  current,
  describe,
  empty,
  float,
  gt,
  phpAtLeast,
  raise,
  str,
  superglobals,
  toArray,
  toInt,
  visibleProperties,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import {
  array_chunk,
  htmlspecialchars,
  implode,
  mail,
  strip_tags,
  strstr,
  trim,
  ucfirst,
  uniqid,
} from '../../../../php/library/index.js';
import { asciiAddress, bareAddress, isPlainAddress } from '../../../mail/address.js';
import { toAttachment } from '../../../mail/attachments.js';
import { textOfHtml, unwrapped } from '../../../mail/encodings.js';
import { composeBody } from '../../../mail/mime.js';
import { sendBySendmail, sendBySmtp } from '../../../mail/transports.js';
import { flags } from '../../../versions.js';
import { Events } from '../../events/events.js';
import { lang, log_message } from '../../wiring/messages.js';
import { listOf, merged } from '../../wiring/reading.js';
import { taken } from '../helpers/tags.js';
import { EmailDraft } from './draft.js';

const PRIORITIES = ['1 (Highest)', '2 (High)', '3 (Normal)', '4 (Low)', '5 (Lowest)'];

/** Writes a message and sends it through `mail()`, sendmail or an SMTP server. */
export class Email extends EmailDraft {
  /** The settings and the parts of the last message that was sent. */
  archive: Mixed = null;

  __construct(config: Value = null): void {
    this.initialize(config);
  }

  /** Sends the message. On false, `printDebugger()` says why. */
  async send(autoClear: Value = true): Promise<boolean> {
    if (!this.headers.has('From') && bool(this.fromEmail)) this.setFrom(this.fromEmail, this.fromName);
    if (!this.headers.has('From')) return this.setErrorMessage(lang('Email.noFrom'));
    if (!this.replyToFlag) this.setReplyTo(this.headers.get('From'));
    if (empty(this.recipients) && !this.BCCArray.size && !['To', 'Cc', 'Bcc'].some((name) => this.headers.has(name)))
      return this.setErrorMessage(lang('Email.noRecipients'));
    this.buildHeaders();
    const batched = bool(this.BCCBatchMode) && gt(this.BCCArray.size, this.BCCBatchSize);
    if (batched) await this.batchBCCSend();
    else {
      this.buildMessage();
      if (!(await this.spoolEmail())) return false;
      this.setArchiveValues();
    }
    if (bool(autoClear)) this.clear();
    if (!batched) await Events.trigger('email', this.archive);
    return true;
  }

  /** Sends the message once for each batch of blind copies. */
  async batchBCCSend(): Promise<void> {
    for (const batch of listOf(array_chunk(this.BCCArray, Math.max(toInt(this.BCCBatchSize), 1)))) {
      if (this.getProtocol() === 'smtp') this.BCCArray = toArray(batch);
      else this.setHeader('Bcc', implode(', ', batch));
      this.buildMessage();
      await this.spoolEmail();
    }
    await Events.trigger('email', this.setArchiveValues());
  }

  /**
   * What went wrong or right, and the parts of the message that are asked for.
   * @limit It shows the last SMTP reply, not the whole dialogue.
   */
  printDebugger(include: Value = ['headers', 'subject', 'body']): string {
    const shown = (name: string, part: string): string =>
      listOf(include).includes(name) ? htmlspecialchars(part) : '';
    const raw =
      shown('headers', `${this.headerStr}\n`) + shown('subject', `${this.subject}\n`) + shown('body', this.finalBody);
    return implode('', this.debugMessage) + (raw && `<pre>${raw}</pre>`);
  }

  protected setArchiveValues(): PhpArray {
    this.archive = merged(visibleProperties(this, Email), this.tmpArchive);
    this.archive.delete('archive');
    this.tmpArchive = new PhpArray();
    return this.archive.copy();
  }

  #address(header: string): string {
    return bareAddress(str(this.headers.get(header)));
  }

  protected buildHeaders(): void {
    const stock = {
      'User-Agent': this.userAgent,
      'X-Sender': this.#address('From'),
      'X-Mailer': this.userAgent,
      'X-Priority': PRIORITIES[this.priority - 1],
      'Message-ID': `<${uniqid('', true)}${str(strstr(this.#address('Return-Path'), '@'))}>`,
      'Mime-Version': '1.0',
    };
    for (const [name, value] of Object.entries(stock)) this.setHeader(name, value);
  }

  protected getAltMessage(): string {
    const plain = this.altMessage || textOfHtml(this.body);
    return bool(this.$wordWrap) ? this.wordWrap(plain, 76) : plain;
  }

  /** `mail()` takes the subject apart from the headers, and the body's own headers among them. */
  protected buildMessage(): void {
    const [isHtml, throughPhp, { charset, newline }] = [this.mailType === 'html', this.getProtocol() === 'mail', this];
    if (this.$wordWrap === true && !isHtml) this.body = this.wordWrap(this.body);
    if (throughPhp) this.subject = taken(this.headers, 'Subject') ?? this.subject;
    const attachments = this.attachments.values().map(toAttachment);
    const alternative = (): string | undefined =>
      this.sendMultipart === false && !attachments.length ? undefined : this.getAltMessage();
    const versions = isHtml ? { html: this.body, text: alternative() } : { text: this.body };
    const { headers, body } = composeBody({
      ...versions,
      attachments,
      charset,
      encoding: '8bit',
      newline,
      crlf: this.CRLF,
    });
    const lines = this.headers
      .entries()
      .flatMap(([name, value]) => (trim(value) === '' ? [] : `${name}: ${trim(value)}`));
    this.headerStr = [...lines, ...(throughPhp ? headers : [''])].join(newline);
    this.finalBody = throughPhp ? body : [...headers, '', body].join(newline);
  }

  protected async spoolEmail(): Promise<boolean> {
    this.finalBody = unwrapped(this.finalBody);
    const protocol = this.getProtocol();
    let sent = false;
    try {
      sent = bool(await callFrom(Email, this, `sendWith${protocol}`));
    } catch (error) {
      log_message('error', `Email: sending with ${protocol} threw ${caught(error, ErrorException).getMessage()}`);
    }
    const outcome = sent
      ? lang('Email.sent', [protocol])
      : lang(`Email.sendFailure${protocol === 'mail' ? 'PHPMail' : ucfirst(protocol)}`);
    this.setErrorMessage(outcome);
    if (!sent) log_message('error', `Email: ${strip_tags(implode('\n', this.debugMessage))}`);
    return sent;
  }

  protected sendWithMail(): MaybePromise<Mixed> {
    const from = asciiAddress(this.#address('Return-Path'));
    return mail(
      listOf(this.recipients).join(', '),
      this.subject,
      this.finalBody,
      this.headerStr,
      isPlainAddress(from) ? `-f ${from}` : '',
    );
  }

  protected async sendWithSendmail(): Promise<boolean> {
    const status = await sendBySendmail(
      this.mailPath,
      asciiAddress(this.#address('From')),
      this.headerStr + this.finalBody,
    );
    for (const line of status ? ['exitStatus', 'noSocket'] : []) this.setErrorMessage(lang(`Email.${line}`, [status]));
    return status === 0;
  }

  protected async sendWithSmtp(): Promise<boolean> {
    if (empty(this.SMTPHost)) return this.setErrorMessage(lang('Email.noHostname'));
    if (current().program.sealed && phpAtLeast(8))
      raise(PhpError, 'Call to undefined function CodeIgniter\\Email\\fsockopen()');
    const [port, password] = [toInt(this.SMTPPort), str(this.SMTPPass)];
    const server = {
      host: str(this.SMTPHost),
      port,
      crypto: port === 465 && flags().smtpImplicitTls ? 'ssl' : str(this.SMTPCrypto),
      user: password && str(this.SMTPUser),
      password,
      timeout: float(this.SMTPTimeout),
      clientName: superglobals._SERVER.get('SERVER_NAME') ?? '[127.0.0.1]',
      notify: bool(this.DSN),
    };
    const envelope = {
      from: this.#address('From'),
      to: [this.recipients, this.CCArray, this.BCCArray].flatMap(listOf).filter(Boolean),
    };
    const { sent, reply, loginRefused } = await sendBySmtp(server, envelope, this.headerStr + this.finalBody);
    this.setErrorMessage(sent ? reply : lang(loginRefused ? 'Email.SMTPAuthPassword' : 'Email.SMTPError', [reply]));
    return sent;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Email\\Email' });
  }
}
