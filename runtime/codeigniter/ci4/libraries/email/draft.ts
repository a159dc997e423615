import {
  PhpArray,
  arr,
  bool,
  gt,
  internalBase,
  isArray,
  quietly,
  str,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import {
  FILTER_VALIDATE_EMAIL,
  PATHINFO_EXTENSION,
  base64_encode,
  basename,
  chunk_split,
  date,
  file_get_contents,
  filter_var,
  implode,
  is_file,
  is_numeric,
  pathinfo,
  rtrim,
  str_replace,
  trim,
  uniqid,
} from '../../../../php/library/index.js';
import { asciiAddress, bareAddress } from '../../../mail/address.js';
import { encodedWords, namedAddress } from '../../../mail/encodings.js';
import { flags } from '../../../versions.js';
import { lang } from '../../wiring/messages.js';
import { listOf } from '../../wiring/reading.js';
import { typeOfExtension } from '../files/mimes.js';
import { EmailSettings } from './settings.js';

/** The message that `Email` is putting together. */
export class EmailDraft extends EmailSettings {
  static override readonly [internalBase]: boolean = true;

  protected tmpArchive: PhpArray = new PhpArray();
  protected subject: string = '';
  protected body: string = '';
  protected finalBody: string = '';
  protected headerStr: string = '';
  protected replyToFlag: boolean = false;
  protected debugMessage: PhpArray = new PhpArray();
  protected recipients: Mixed = new PhpArray();
  protected CCArray: PhpArray = new PhpArray();
  protected BCCArray: PhpArray = new PhpArray();
  protected headers: PhpArray = new PhpArray();
  protected attachments: PhpArray = new PhpArray();

  override initialize(config: Value): this {
    this.clear();
    return super.initialize(config);
  }

  /** Starts a new message. Attachments stay unless `clearAttachments`. */
  clear(clearAttachments: Value = false): this {
    [this.subject, this.body, this.finalBody, this.headerStr, this.replyToFlag] = ['', '', '', '', false];
    [this.recipients, this.CCArray, this.BCCArray, this.headers, this.debugMessage] = Array.from(
      { length: 5 },
      () => new PhpArray(),
    );
    if (bool(clearAttachments)) this.attachments = new PhpArray();
    return this.setHeader('Date', date('D, j M Y H:i:s O'));
  }

  /** Addresses without their names. One that is not valid is only noted for `printDebugger()`. */
  #addresses(given: Value): PhpArray {
    const list = this.cleanEmail(
      isArray(given)
        ? given
        : str(given).includes(',')
          ? str(given).split(/[\s,]/).filter(Boolean)
          : [trim(str(given))],
    );
    if (bool(this.validate)) this.validateEmail(list);
    return list;
  }

  #named(address: string, name: Value): string {
    return namedAddress(address, str(name), (shown) => this.prepQEncoding(shown));
  }

  /** Sets the sender, and where bounces go. */
  setFrom(from: Value, name: Value = '', returnPath: Value = null): this {
    const address = str(this.#addresses([from]).get(0));
    this.tmpArchive
      .set('fromEmail', address)
      .set('fromName', name)
      .set('returnPath', returnPath ?? address);
    return this.setHeader('From', this.#named(address, name)).setHeader(
      'Return-Path',
      `<${str(returnPath ?? address)}>`,
    );
  }

  setReplyTo(replyto: Value, name: Value = ''): this {
    const address = str(this.#addresses([replyto]).get(0));
    if (name !== '') this.tmpArchive.set('replyName', name);
    this.tmpArchive.set('replyTo', address);
    this.replyToFlag = true;
    return this.setHeader('Reply-To', this.#named(address, name));
  }

  /** Sets the recipients, from a list or from addresses with commas between. */
  setTo(to: Value): this {
    this.recipients = this.#addresses(to);
    return this.getProtocol() === 'mail' ? this : this.setHeader('To', implode(', ', this.recipients));
  }

  setCC(cc: Value): this {
    const list = this.#addresses(cc);
    this.tmpArchive.set('CCArray', list);
    if (this.getProtocol() === 'smtp') this.CCArray = list.copy();
    return this.setHeader('Cc', implode(', ', list));
  }

  /** With a `limit`, the message goes out in batches of that many. */
  setBCC(bcc: Value, limit: Value = ''): this {
    if (is_numeric(limit)) Object.assign(this, { BCCBatchMode: true, BCCBatchSize: limit });
    const list = this.#addresses(bcc);
    this.tmpArchive.set('BCCArray', list);
    if (this.getProtocol() === 'smtp' || (bool(this.BCCBatchMode) && gt(list.size, this.BCCBatchSize)))
      this.BCCArray = list.copy();
    else this.setHeader('Bcc', implode(', ', list));
    return this;
  }

  setSubject(subject: Value): this {
    this.tmpArchive.set('subject', subject);
    return this.setHeader('Subject', this.prepQEncoding(subject));
  }

  setMessage(body: Value): this {
    this.body = rtrim(str_replace('\r', '', str(body)));
    return this;
  }

  /** Sets any header. Line ends are taken out of it. */
  setHeader(header: Value, value: Value): this {
    this.headers.set(str(header).replace(/[\r\n]/g, ''), str(value).replace(/[\r\n]/g, ''));
    return this;
  }

  /** Attaches a file. With a `mime` type, `file` is the contents. */
  attach(file: Value, disposition: Value = '', newname: Value = null, mime: Value = ''): this | false {
    const exists = mime !== '' || str(file).includes('://') || is_file(file);
    const contents = mime === '' ? exists && quietly(() => file_get_contents(file)) : str(file);
    if (contents === false)
      return this.setErrorMessage(lang(`Email.attachment${exists ? 'Unreadable' : 'Missing'}`, [file]));
    const type = mime || (typeOfExtension(pathinfo(file, PATHINFO_EXTENSION)) ?? 'application/x-unknown-content-type');
    this.attachments.push(
      arr({
        name: arr([file, newname]),
        disposition: disposition || 'attachment',
        type,
        content: chunk_split(base64_encode(contents)),
        multipart: 'mixed',
      }),
    );
    return this;
  }

  /** The id by which the HTML can show an attached image: `src="cid:…"`. */
  setAttachmentCID(filename: Value): string | false {
    const [key] = this.attachments.entries().find(([, one]) => listOf(one.get('name')).includes(filename)) ?? [];
    return (
      key !== undefined &&
      this.attachments
        .at(key)
        .set('multipart', 'related')
        .set('cid', uniqid(`${basename(filename)}@`, true))
        .get('cid')
    );
  }

  validateEmail(email: Value): boolean {
    if (!isArray(email)) return this.setErrorMessage(lang('Email.mustBeArray'));
    const wrong = listOf(email).filter((address) => !this.isValidEmail(address));
    return !wrong.length || this.setErrorMessage(lang('Email.invalidAddress', wrong));
  }

  isValidEmail(email: Value): boolean {
    return filter_var(asciiAddress(str(email)), FILTER_VALIDATE_EMAIL) !== false;
  }

  /** Takes the names off one address, or off each of a list. */
  cleanEmail(email: Value): Mixed {
    return isArray(email) ? PhpArray.list(listOf(email).map((one) => this.cleanEmail(one))) : bareAddress(str(email));
  }

  protected prepQEncoding(words: Value): string {
    return encodedWords(str(words), this.charset, this.CRLF);
  }

  protected setErrorMessage(message: Value): false {
    this.debugMessage.push(`${str(message)}<br${flags().html5VoidElements ? '' : ' /'}>`);
    return false;
  }
}
