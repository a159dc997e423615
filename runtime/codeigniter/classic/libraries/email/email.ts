import {
  PhpArray,
  bool,
  float,
  peek,
  str,
  superglobals,
  toArray,
  toInt,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import type { MaybePromise } from '../../../../php/core.js';
import { htmlspecialchars, mail, rtrim, trim, uniqid } from '../../../../php/library/index.js';
import { asciiAddress, bareAddress, isPlainAddress } from '../../../mail/address.js';
import { unwrapped } from '../../../mail/encodings.js';
import { toAttachment } from '../../../mail/attachments.js';
import { composeBody } from '../../../mail/mime.js';
import { sendBySendmail, sendBySmtp } from '../../../mail/transports.js';
import { flags } from '../../../versions.js';
import { config_item, logLoaded } from '../services.js';
import { EmailDraft } from './email-draft.js';

const PRIORITIES = ['Highest', 'High', 'Normal', 'Low', 'Lowest'];

/** Writes a message and sends it through `mail()`, sendmail or an SMTP server. */
export class CI_Email extends EmailDraft {
  __construct(config: Value = []): void {
    if (flags().emailClearsAfterSending) this.charset = config_item('charset') ?? this.charset;
    this.initialize(config);
    logLoaded('Email');
  }

  CI_Email(config: Value = []): void {
    CI_Email.prototype.__construct.call(this, config);
  }

  /** Sends the message. On false, `print_debugger` says why. */
  async send(auto_clear: Value = true): Promise<boolean> {
    const { emailClearsAfterSending } = flags();
    if (emailClearsAfterSending && !this._headers.has('From')) {
      this._set_error_message('lang:email_no_from');
      return false;
    }
    if (!this._replyto_flag) this.reply_to(this._headers.get('From'));
    this._build_headers();
    if (bool(this.bcc_batch_mode) && toArray(this._bcc_array).size > float(this.bcc_batch_size))
      return this.batch_bcc_send();
    this._build_message();
    const sent = await this._spool_email();
    if (sent && emailClearsAfterSending && bool(auto_clear)) this.clear();
    return sent;
  }

  /** Sends the message once for each batch of blind copies. As in CodeIgniter, the result is never true. */
  async batch_bcc_send(): Promise<Mixed> {
    const [addresses, size] = [toArray(this._bcc_array).values(), Math.max(toInt(this.bcc_batch_size), 1)];
    for (let start = 0; start < addresses.length; start += size) {
      const batch = addresses.slice(start, start + size);
      if (this._get_protocol() === 'smtp') this._bcc_array = PhpArray.list(batch);
      else this.set_header('Bcc', batch.join(', '));
      this._build_message();
      await this._spool_email();
    }
    return null;
  }

  /**
   * What went wrong or right, and the parts of the message that are asked for.
   * @limit It shows the last SMTP reply, not the whole dialogue.
   */
  print_debugger(include: Value = ['headers', 'subject', 'body']): string {
    const wanted = toArray(include).values();
    const parts = { headers: `${this._header_str}\n`, subject: `${this._subject}\n`, body: this._finalbody };
    const raw = Object.entries(parts)
      .map(([name, text]) => (wanted.includes(name) ? str(htmlspecialchars(text)) : ''))
      .join('');
    return toArray(this._debug_msg).values().join('') + (raw && `<pre>${raw}</pre>`);
  }

  _build_headers(): void {
    const domain = /@[^>]*/.exec(str(this._headers.get('Return-Path')))?.[0] ?? '';
    this.set_header('User-Agent', this.useragent)
      .set_header('X-Sender', bareAddress(str(this._headers.get('From'))))
      .set_header('X-Mailer', this.useragent)
      .set_header('X-Priority', `${this.priority} (${PRIORITIES[this.priority - 1]})`)
      .set_header('Message-ID', `<${uniqid('')}${domain}>`)
      .set_header('Mime-Version', '1.0');
  }

  _write_headers(): void {
    const throughPhp = this._get_protocol() === 'mail';
    if (throughPhp && this._headers.has('Subject')) {
      this._subject = this._headers.get('Subject');
      this._headers.delete('Subject');
    }
    const lines = this._headers
      .entries()
      .map(([name, value]) => (trim(value) === '' ? '' : `${name}: ${trim(value)}${this.newline}`));
    this._header_str = throughPhp ? rtrim(lines.join('')) : lines.join('');
  }

  _build_message(): void {
    const isHtml = this.mailtype === 'html';
    if (this.wordwrap === true && !isHtml) this._body = this.word_wrap(this._body);
    this._write_headers();
    const { charset, newline, crlf } = this;
    const attachments = toArray(this._attachments).values().map(toAttachment);
    const text = !isHtml
      ? this._body
      : this.send_multipart === false && !attachments.length
        ? undefined
        : this._get_alt_message();
    const html = isHtml ? this._body : undefined;
    const { headers, body } = composeBody({
      text,
      html,
      attachments,
      charset,
      encoding: this._get_encoding(),
      newline,
      crlf,
    });
    if (this._get_protocol() === 'mail') {
      this._header_str += newline + headers.join(newline);
      this._finalbody = body;
    } else this._finalbody = [...headers, '', body].join(newline);
  }

  async _spool_email(): Promise<boolean> {
    this._finalbody = unwrapped(this._finalbody);
    const protocol = this._get_protocol();
    const sent = bool(await (this as Mixed)[`_send_with_${protocol}`]());
    if (sent) this._set_error_message('lang:email_sent', protocol);
    else this._set_error_message(`lang:email_send_failure_${protocol === 'mail' ? 'phpmail' : protocol}`);
    return sent;
  }

  #sender(header: string): string {
    return asciiAddress(bareAddress(str(this._headers.get(header))));
  }

  _send_with_mail(): MaybePromise<Mixed> {
    const from = this.#sender('Return-Path');
    const to = toArray(this._recipients).values().join(', ');
    return mail(to, this._subject, this._finalbody, this._header_str, isPlainAddress(from) ? `-f ${from}` : '');
  }

  async _send_with_sendmail(): Promise<boolean> {
    const status = await sendBySendmail(this.mailpath, this.#sender('From'), this._header_str + this._finalbody);
    if (status) {
      this._set_error_message('lang:email_exit_status', status);
      this._set_error_message('lang:email_no_socket');
    }
    return status === 0;
  }

  async _send_with_smtp(): Promise<boolean> {
    if (str(this.smtp_host) === '') {
      this._set_error_message('lang:email_no_hostname');
      return false;
    }
    const server = {
      host: str(this.smtp_host),
      port: toInt(this.smtp_port),
      crypto: str(this.smtp_crypto),
      user: this._smtp_auth ? str(this.smtp_user) : '',
      password: str(this.smtp_pass),
      timeout: float(this.smtp_timeout),
      clientName: peek(superglobals._SERVER, 'SERVER_NAME') ?? '[127.0.0.1]',
      notify: bool(this.dsn),
    };
    const to = [this._recipients, this._cc_array, this._bcc_array]
      .flatMap((list) => toArray(list).values())
      .filter(Boolean);
    const { sent, reply, loginRefused } = await sendBySmtp(
      server,
      { from: this.#sender('From'), to },
      this._header_str + this._finalbody,
    );
    this._set_error_message(sent ? '%s' : loginRefused ? 'lang:email_smtp_auth_pw' : 'lang:email_smtp_error', reply);
    return sent;
  }
}
