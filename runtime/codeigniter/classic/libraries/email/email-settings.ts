import {
  PhpArray,
  bool,
  declaredMethod,
  defineProp,
  internalBase,
  now,
  peekProp,
  str,
  toArray,
  toInt,
} from '../../../../php/core.js';
import type { Mixed, Value } from '../../../../php/core.js';
import { flags } from '../../../versions.js';
import { loadLanguageAtOnce } from '../../core/at-once.js';
import { lineOrKey } from '../language/lines.js';

const PROTOCOLS = ['mail', 'sendmail', 'smtp'];

function lineEnd(value: Value): string {
  return value === '\r\n' || value === '\r' ? value : '\n';
}

/** The preferences of `CI_Email`. */
export class EmailSettings {
  static readonly [internalBase]: boolean = true;

  useragent: string = 'CodeIgniter';
  mailpath: string = '/usr/sbin/sendmail';
  protocol: string = 'mail';
  smtp_host: string = '';
  smtp_user: string = '';
  smtp_pass: string = '';
  smtp_port: Mixed = 25;
  smtp_timeout: Mixed = 5;
  smtp_keepalive: Mixed = false;
  smtp_crypto: string = '';
  wordwrap: Mixed = true;
  wrapchars: Mixed = 76;
  mailtype: string = 'text';
  charset: string = flags().emailClearsAfterSending ? 'UTF-8' : 'utf-8';
  multipart: string = 'mixed';
  alt_message: string = '';
  validate: Mixed = false;
  priority: Mixed = 3;
  newline: string = '\n';
  crlf: string = '\n';
  dsn: Mixed = false;
  send_multipart: Mixed = true;
  bcc_batch_mode: Mixed = false;
  bcc_batch_size: Mixed = 200;
  _safe_mode: boolean = false;
  _encoding: string = '8bit';
  _smtp_auth: boolean = false;
  _debug_msg: PhpArray = new PhpArray();
  _protocols: PhpArray = PhpArray.list(PROTOCOLS);

  /** Sets preferences, each through its `set_` method if it has one. */
  initialize(config: Value = []): this {
    for (const [key, value] of toArray(config)) {
      if (peekProp(this, key) === null) continue;
      const setter = declaredMethod(this, `set_${key}`);
      if (setter) now(setter.call(this, value));
      else defineProp(this, str(key), value);
    }
    if (flags().emailClearsAfterSending) this.charset = str(this.charset).toUpperCase();
    this._smtp_auth = str(this.smtp_user) !== '' && str(this.smtp_pass) !== '';
    return this;
  }

  /** Sets the plain text that goes with an HTML message. */
  set_alt_message(text: Value = ''): this {
    this.alt_message = str(text);
    return this;
  }

  /** `text` or `html`. */
  set_mailtype(type: Value = 'text'): this {
    this.mailtype = type === 'html' ? 'html' : 'text';
    return this;
  }

  set_wordwrap(wordwrap: Value = true): this {
    this.wordwrap = bool(wordwrap);
    return this;
  }

  /** `mail`, `sendmail` or `smtp`. */
  set_protocol(protocol: Value = 'mail'): this {
    this.protocol = toArray(this._protocols).values().includes(protocol) ? str(protocol) : 'mail';
    return this;
  }

  /** From 1, the highest, to 5. */
  set_priority(n: Value = 3): this {
    this.priority = /^[1-5]$/.test(str(n)) ? toInt(n) : 3;
    return this;
  }

  set_newline(newline: Value = '\n'): this {
    this.newline = lineEnd(newline);
    return this;
  }

  set_crlf(crlf: Value = '\n'): this {
    this.crlf = lineEnd(crlf);
    return this;
  }

  _get_protocol(): string {
    return this.set_protocol(str(this.protocol).toLowerCase()).protocol;
  }

  _get_encoding(): string {
    return (this._encoding =
      /^(?:us-ascii|iso-2022-)/.test(this.charset) || this._encoding === '7bit' ? '7bit' : '8bit');
  }

  /** Adds a line to the debugger's text. `lang:key` comes from the language file, and `val` replaces `%s`. */
  _set_error_message(msg: Value, val: Value = ''): void {
    loadLanguageAtOnce('email');
    const text = str(msg).startsWith('lang:') ? lineOrKey(str(msg).slice('lang:'.length)) : str(msg);
    this._debug_msg.push(`${text.split('%s').join(str(val))}<br />`);
  }
}
