import {
  bool,
  declaredMethod,
  defineProp,
  describe,
  hasProp,
  internalBase,
  isObject,
  now,
  str,
  toArray,
  toInt,
  visibleProperties,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { wrapText } from '../../../mail/encodings.js';
import { BaseConfig } from '../../config/base-config.js';

export class EmailConfig extends BaseConfig {
  fromEmail: Mixed = '';
  fromName: Mixed = '';
  recipients: Mixed = '';
  userAgent: Mixed = 'CodeIgniter';
  protocol: Mixed = 'mail';
  mailPath: Mixed = '/usr/sbin/sendmail';
  SMTPHost: Mixed = '';
  SMTPAuthMethod: Mixed = 'login';
  SMTPUser: Mixed = '';
  SMTPPass: Mixed = '';
  SMTPPort: Mixed = 25;
  SMTPTimeout: Mixed = 5;
  SMTPKeepAlive: Mixed = false;
  SMTPCrypto: Mixed = 'tls';
  wordWrap: Mixed = true;
  wrapChars: Mixed = 76;
  mailType: Mixed = 'text';
  charset: Mixed = 'UTF-8';
  validate: Mixed = false;
  priority: Mixed = 3;
  CRLF: Mixed = '\r\n';
  newline: Mixed = '\r\n';
  BCCBatchMode: Mixed = false;
  BCCBatchSize: Mixed = 200;
  DSN: Mixed = false;

  static {
    describe(this, { name: 'Config\\Email' });
  }
}

const lineEnd = (given: Value): string => (/^\r\n?$/.test(str(given)) ? str(given) : '\n');

/** How `Email` writes and sends its messages. */
export class EmailSettings {
  static readonly [internalBase]: boolean = true;

  fromEmail: Mixed = null;
  fromName: Mixed = null;
  userAgent: Mixed = 'CodeIgniter';
  mailPath: Mixed = '/usr/sbin/sendmail';
  protocol: Mixed = 'mail';
  SMTPHost: Mixed = '';
  SMTPUser: Mixed = '';
  SMTPPass: Mixed = '';
  SMTPPort: Mixed = 25;
  SMTPTimeout: Mixed = 5;
  SMTPKeepAlive: Mixed = false;
  SMTPCrypto: Mixed = '';
  $wordWrap: Mixed = true;
  wrapChars: Mixed = 76;
  mailType: Mixed = 'text';
  charset: Mixed = 'UTF-8';
  altMessage: Mixed = '';
  validate: Mixed = true;
  priority: Mixed = 3;
  newline: Mixed = '\r\n';
  CRLF: Mixed = '\r\n';
  DSN: Mixed = false;
  sendMultipart: Mixed = true;
  BCCBatchMode: Mixed = false;
  BCCBatchSize: Mixed = 200;

  /** Takes settings from `Config\Email` or an array, each through its `set` method if it has one. */
  initialize(config: Value): this {
    for (const [name, value] of isObject(config) ? visibleProperties(config) : toArray(config)) {
      if (value === null || !hasProp(this, str(name))) continue;
      const setter = declaredMethod(this, `set${name}`);
      if (setter) now(setter.call(this, value));
      else defineProp(this, str(name), value);
    }
    this.charset = str(this.charset).toUpperCase();
    return this;
  }

  /** Wraps text, sparing links and whatever stands in `{unwrap}…{/unwrap}`. */
  wordWrap(text: Value, charlim: Value = null): string {
    return wrapText(str(text), toInt(charlim) || toInt(this.wrapChars) || 76, this.newline);
  }

  /** Sets the plain text that goes with an HTML message. */
  setAltMessage(text: Value): this {
    this.altMessage = str(text);
    return this;
  }

  /** `text` or `html`. */
  setMailType(type: Value = 'text'): this {
    this.mailType = type === 'html' ? type : 'text';
    return this;
  }

  setWordWrap(wordWrap: Value = true): this {
    this.$wordWrap = bool(wordWrap);
    return this;
  }

  /** `mail`, `sendmail` or `smtp`. */
  setProtocol(protocol: Value = 'mail'): this {
    this.protocol = protocol === 'smtp' || protocol === 'sendmail' ? protocol : 'mail';
    return this;
  }

  protected getProtocol(): string {
    return this.setProtocol(str(this.protocol).toLowerCase()).protocol;
  }

  /** From 1, the highest, to 5. */
  setPriority(n: Value = 3): this {
    this.priority = toInt(/^[1-5]$/.exec(str(n))?.[0] ?? 3);
    return this;
  }

  setNewline(newline: Value = '\n'): this {
    this.newline = lineEnd(newline);
    return this;
  }

  setCRLF(CRLF: Value = '\n'): this {
    this.CRLF = lineEnd(CRLF);
    return this;
  }
}
