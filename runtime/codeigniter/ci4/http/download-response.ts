import {
  bool,
  byteLength,
  callStatic,
  describe,
  now,
  outputBuffers,
  str,
  toInt,
  write,
  type Value,
} from '../../../php/core.js';
import {
  addslashes,
  filesize,
  is_file,
  mb_convert_encoding,
  rawurlencode,
  readfile,
} from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { DownloadException } from '../exceptions/http.js';
import { classNamed, newNamed } from '../wiring/classes.js';
import { Response } from './response.js';
import { serverValue } from './superglobals.js';

/** A response that the browser saves as a file. */
export class DownloadResponse extends Response {
  private filename: string = '';
  private file: string | null = null;
  private setMime: boolean = false;
  private binary: string | null = null;
  private charset: string = 'UTF-8';

  override __construct(filename: Value, setMime: Value): void {
    this.filename = str(filename);
    this.setMime = bool(setMime);
    this.noCache();
  }

  setBinary(binary: Value): void {
    if (this.file !== null) throw DownloadException.forCannotSetBinary();
    this.binary = str(binary);
  }

  setFilePath(filepath: Value): void {
    if (this.binary !== null) throw DownloadException.forCannotSetFilePath(filepath);
    // The File class throws the exception that apps expect for a missing one.
    if (!is_file(filepath)) now(newNamed('CodeIgniter\\Files\\File', filepath, true));
    this.file = str(filepath);
  }

  /** The name that the browser offers to save it under. */
  setFileName(filename: Value): this {
    this.filename = str(filename);
    return this;
  }

  getContentLength(): number {
    return this.file === null ? byteLength(this.binary ?? '') : toInt(filesize(this.file));
  }

  override setStatusCode(code: Value, reason: Value = ''): never {
    throw DownloadException.forCannotSetStatusCode(code, reason);
  }

  override setContentType(mime: Value, charset: Value = 'UTF-8'): this {
    if (bool(charset)) this.charset = str(charset);
    return super.setContentType(mime, charset);
  }

  override noCache(): this {
    return this.removeHeader('Cache-Control').setHeader('Cache-Control', [
      'private',
      'no-transform',
      'no-store',
      'must-revalidate',
    ]);
  }

  override setCache(options: Value = []): this {
    if (flags().downloadsForbidCaching) throw DownloadException.forCannotSetCache();
    return super.setCache(options);
  }

  /** Has the browser show the file rather than save it. */
  inline(): this {
    return this.setHeader('Content-Disposition', this.#disposition('inline'));
  }

  #disposition(kind: string): string {
    // Android before 2.2 saves a file only if its extension is in capitals.
    const oldAndroid = /Android\s(?:1|2\.[01])/.test(serverValue('HTTP_USER_AGENT') ?? '');
    const name = oldAndroid ? this.filename.replace(/\.[^.]*$/, (extension) => extension.toUpperCase()) : this.filename;
    const unicode = this.charset.toUpperCase() === 'UTF-8' ? name : mb_convert_encoding(name, 'UTF-8', this.charset);
    return `${kind}; filename="${flags().downloadNameEscaped ? addslashes(name) : name}"${unicode ? `; filename*=UTF-8''${rawurlencode(unicode)}` : ''}`;
  }

  buildHeaders(): void {
    if (!this.hasHeader('Content-Type')) {
      const extension = this.setMime ? /\.([^.]*)$/.exec(this.filename)?.[1] : undefined;
      const mime =
        extension === undefined ? null : callStatic(classNamed('Config\\Mimes'), 'guessTypeFromExtension', extension);
      this.setContentType(mime ?? 'application/octet-stream', mime ? this.charset : '');
    }
    if (!this.hasHeader('Content-Disposition')) this.setHeader('Content-Disposition', this.#disposition('attachment'));
    if (flags().downloadsForbidCaching) this.setHeader('Expires-Disposition', '0').noCache();
    this.setHeader('Content-Transfer-Encoding', 'binary').setHeader('Content-Length', this.getContentLength());
  }

  /** @prints */
  override send(): this {
    if (flags().downloadDropsBuffers) outputBuffers().length = 0;
    this.buildHeaders();
    return this.sendHeaders().sendBody();
  }

  /** @prints */
  override sendBody(): this {
    if (this.binary !== null) write(this.binary);
    else if (this.file !== null) now(readfile(this.file));
    else throw DownloadException.forNotFoundDownloadSource();
    return this;
  }

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\DownloadResponse' });
  }
}
