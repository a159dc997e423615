import { PhpArray, after, arr, bool, float, internalBase, isArray, isAscii, peek } from '../../../../php/core.js';
import { quietly, str, toArray, toBytes, toInt } from '../../../../php/core.js';
import type { MaybePromise, Mixed, Value } from '../../../../php/core.js';
import { FILTER_VALIDATE_EMAIL, basename, chunk_split, date, file_exists } from '../../../../php/library/index.js';
import { file_get_contents, filter_var, is_numeric, rtrim, trim, uniqid } from '../../../../php/library/index.js';
import { asciiAddress, bareAddress } from '../../../mail/address.js';
import { encodedWords, namedAddress, textOfHtml, wrapText } from '../../../mail/encodings.js';
import { flags } from '../../../versions.js';
import { get_mimes } from '../services.js';
import { EmailSettings } from './email-settings.js';

/** The message that `CI_Email` is putting together. */
export class EmailDraft extends EmailSettings {
  static override readonly [internalBase]: boolean = true;

  _subject: string = '';
  _body: string = '';
  _finalbody: string = '';
  _header_str: string = '';
  _replyto_flag: boolean = false;
  _recipients: Mixed = new PhpArray();
  _cc_array: PhpArray = new PhpArray();
  _bcc_array: PhpArray = new PhpArray();
  _headers: PhpArray = new PhpArray();
  _attachments: PhpArray = new PhpArray();

  override initialize(config: Value = []): this {
    return super.initialize(config).clear();
  }

  /** Starts a new message. Attachments stay unless `clear_attachments`. */
  clear(clear_attachments: Value = false): this {
    this._subject = this._body = this._finalbody = this._header_str = '';
    this._replyto_flag = false;
    for (const list of ['_recipients', '_cc_array', '_bcc_array', '_headers', '_debug_msg'] as const)
      this[list] = new PhpArray();
    if (clear_attachments !== false) this._attachments = new PhpArray();
    if (!flags().emailClearsAfterSending) this._set_header('User-Agent', this.useragent);
    return this.set_header('Date', this._set_date());
  }

  /** Sets the sender, and where bounces go. */
  from(from: Value, name: Value = '', return_path: Value = null): this {
    const [address] = this.#checked([from]);
    if (bool(return_path)) this.#checked([return_path]);
    this.set_header(
      'From',
      namedAddress(address, str(name), (text) => this._prep_q_encoding(text)),
    );
    return this.set_header('Return-Path', `<${str(return_path ?? address)}>`);
  }

  reply_to(replyto: Value, name: Value = ''): this {
    this._replyto_flag = true;
    return this.set_header(
      'Reply-To',
      namedAddress(this.#checked([replyto])[0], str(name), (text) => this._prep_q_encoding(text)),
    );
  }

  /** Sets the recipients, from a list or from addresses with commas between. */
  to(to: Value): this {
    const addresses = this.#checked(this._str_to_array(to));
    this._recipients = PhpArray.list(addresses);
    return this._get_protocol() === 'mail' ? this : this.set_header('To', addresses.join(', '));
  }

  cc(cc: Value): this {
    const addresses = this.#checked(this._str_to_array(cc));
    if (this._get_protocol() === 'smtp') this._cc_array = PhpArray.list(addresses);
    return this.set_header('Cc', addresses.join(', '));
  }

  /** With a `limit`, the message goes out in batches of that many. */
  bcc(bcc: Value, limit: Value = ''): this {
    if (is_numeric(limit)) [this.bcc_batch_mode, this.bcc_batch_size] = [true, limit];
    const addresses = this.#checked(this._str_to_array(bcc));
    const batched = bool(this.bcc_batch_mode) && addresses.length > float(this.bcc_batch_size);
    if (!batched && this._get_protocol() !== 'smtp') return this.set_header('Bcc', addresses.join(', '));
    this._bcc_array = PhpArray.list(addresses);
    return this;
  }

  #checked(given: Value): string[] {
    const addresses = toArray(this.clean_email(given));
    if (bool(this.validate)) this.validate_email(addresses);
    return addresses.values().map(str);
  }

  subject(subject: Value): this {
    return this.set_header('Subject', this._prep_q_encoding(subject));
  }

  message(body: Value): this {
    this._body = rtrim(str(body).replaceAll('\r', ''));
    return this;
  }

  /** Attaches a file. With a `mime` type, `file` is the contents. */
  attach(file: Value, disposition: Value = '', newname: Value = null, mime: Value = ''): MaybePromise<this | false> {
    const add = (contents: Value, type: Value): this => {
      const content = chunk_split(toBytes(str(contents)).toString('base64'));
      this._attachments.push({
        name: [file, newname],
        disposition: bool(disposition) ? disposition : 'attachment',
        type,
        content,
        multipart: 'mixed',
      });
      return this;
    };
    if (mime !== '') return add(file, mime);
    const exists = str(file).includes('://') || file_exists(file);
    return after(exists && quietly(() => file_get_contents(file)), (contents: Value): this | false => {
      if (contents !== false) return add(contents, this._mime_types(/\.([^./]*)$/.exec(str(file))?.[1]));
      this._set_error_message(exists ? 'lang:email_attachment_unreadable' : 'lang:email_attachment_missing', file);
      return flags().emailClearsAfterSending ? false : this;
    });
  }

  /** The id by which the HTML can show an attached image: `src="cid:…"`. */
  attachment_cid(filename: Value): string | false {
    const key = this._attachments.keys().find((index) => peek(this._attachments, index, 'name', 0) === filename);
    if (key === undefined) return false;
    const cid = str(uniqid(`${basename(filename)}@`));
    this._attachments.at(key).set('multipart', 'related').set('cid', cid);
    return cid;
  }

  /** Sets any header. Line ends are taken out of it. */
  set_header(header: Value, value: Value): this {
    const [name, text] = [header, value].map((part) => str(part).replace(/[\r\n]/g, ''));
    this._headers.set(name, text);
    return this;
  }

  /** The name of `set_header` before 3.0. */
  _set_header(header: Value, value: Value): void {
    EmailDraft.prototype.set_header.call(this, header, value);
  }

  validate_email(email: Value): boolean {
    const wrong = toArray(email)
      .values()
      .find((address) => !this.valid_email(address));
    if (!isArray(email)) this._set_error_message('lang:email_must_be_array');
    else if (wrong !== undefined) this._set_error_message('lang:email_invalid_address', wrong);
    return isArray(email) && wrong === undefined;
  }

  valid_email(email: Value): boolean {
    return bool(filter_var(asciiAddress(str(email)), FILTER_VALIDATE_EMAIL));
  }

  /** Takes the names off one address, or off each of a list. */
  clean_email(email: Value): Mixed {
    return isArray(email)
      ? PhpArray.list(
          toArray(email)
            .values()
            .map((one) => bareAddress(str(one))),
        )
      : bareAddress(str(email));
  }

  word_wrap(text: Value, charlim: Value = null): string {
    return wrapText(str(text), toInt(charlim) || toInt(this.wrapchars) || 76, this.newline);
  }

  _str_to_array(email: Value): PhpArray {
    if (isArray(email)) return arr(email);
    return PhpArray.list(str(email).includes(',') ? str(email).split(/[\s,]/).filter(Boolean) : [trim(str(email))]);
  }

  _set_date(): string {
    return str(date('D, j M Y H:i:s O'));
  }

  _get_alt_message(): string {
    const text = bool(this.alt_message) ? this.alt_message : textOfHtml(this._body);
    return bool(this.wordwrap) ? this.word_wrap(text, 76) : text;
  }

  _prep_q_encoding(text: Value): string {
    if (!flags().emailEncodesSubjects && isAscii(str(text))) return str(text);
    return encodedWords(str(text), this.charset, this.crlf);
  }

  _mime_types(ext: Value = ''): string {
    return toArray(peek(get_mimes(), str(ext).toLowerCase())).values()[0] ?? 'application/x-unknown-content-type';
  }
}
