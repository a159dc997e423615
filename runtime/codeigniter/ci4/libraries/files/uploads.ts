import {
  PhpArray,
  bool,
  describe,
  isArray,
  peek,
  quietly,
  str,
  superglobals,
  toArray,
  type Key,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import {
  PATHINFO_EXTENSION,
  UPLOAD_ERR_OK,
  basename,
  date,
  is_dir,
  is_uploaded_file,
  mkdir,
  move_uploaded_file,
  pathinfo,
  sprintf,
  touch,
} from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { HTTPException } from '../../exceptions/http.js';
import { make } from '../../wiring/classes.js';
import { appConstant } from '../../wiring/files.js';
import { lang } from '../../wiring/messages.js';
import { listOf, pairsOf, stripEnd } from '../../wiring/reading.js';
import { File } from './file.js';
import { extensionOfType } from './mimes.js';

/** The message of each of PHP's upload errors, by its number. */
const ERRORS = ['Ok', 'IniSize', 'FormSize', 'Partial', 'NoFile', 'Unknown', 'NoTmpDir', 'CantWrite', 'Extension'];

export interface UploadedFileInterface extends UploadedFile {}
export abstract class UploadedFileInterface {
  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\Files\\UploadedFileInterface', kind: 'interface' });
  }
}

/** A file that came with the request. */
export class UploadedFile extends File {
  protected path: Mixed = null;
  protected clientPath: Mixed = null;
  protected originalName: Mixed = null;
  protected name: Mixed = null;
  protected error: Mixed = null;
  protected $hasMoved: boolean = false;

  override __construct(
    path: Value,
    originalName: Value,
    mimeType: Value = null,
    size: Value = null,
    error: Value = null,
    clientPath: Value = null,
  ): Mixed {
    Object.assign(this, {
      path,
      name: originalName,
      originalName,
      originalMimeType: mimeType,
      size,
      error,
      clientPath,
    });
    super.__construct(path);
  }

  /** Moves the upload into a folder, which is made if need be. */
  override move(targetPath: Value, name: Value = null, overwrite: Value = false): boolean {
    const folder = this.setPath(`${stripEnd(str(targetPath), '/')}/`);
    if (this.$hasMoved) throw HTTPException.forAlreadyMoved();
    if (!this.isValid()) throw HTTPException.forInvalidFile();
    const wanted = folder + str(name ?? this.getName());
    const destination = bool(overwrite) ? wanted : this.getDestination(wanted);
    this.$hasMoved = quietly(() => move_uploaded_file(this.path, destination));
    if (!this.$hasMoved)
      throw HTTPException.forMoveFailed(basename(this.path), folder, 'move_uploaded_file() returned false');
    [this.path, this.name] = [folder, basename(destination)];
    return true;
  }

  protected setPath(path: string): string {
    if (!is_dir(path) && mkdir(path, 0o777, true)) touch(`${path}index.html`);
    return path;
  }

  /** Moves the upload under `writable/uploads`, by default into today's folder under a random name. Gives that path. */
  store(folderName: Value = null, fileName: Value = null): string {
    const folder = `${stripEnd(str(folderName ?? date('Ymd')), '/')}/`;
    this.move(`${appConstant('WRITEPATH')}uploads/${folder}`, fileName ?? this.getRandomName());
    return folder + this.name;
  }

  hasMoved(): boolean {
    return this.$hasMoved;
  }

  /** Whether it arrived whole and is still where it arrived. */
  isValid(): boolean {
    return this.error === UPLOAD_ERR_OK && is_uploaded_file(this.path);
  }

  getError(): number {
    return this.error ?? UPLOAD_ERR_OK;
  }

  getErrorString(): string {
    return str(sprintf(lang(`HTTP.uploadErr${ERRORS[this.getError()] ?? 'Unknown'}`), this.getName()));
  }

  /** The name that the browser gave, or after a move the new one. */
  getName(): string {
    return this.name;
  }

  getClientName(): string {
    return this.originalName;
  }

  getClientPath(): string | null {
    return this.clientPath;
  }

  getClientMimeType(): string {
    return str(this.originalMimeType);
  }

  getClientExtension(): string {
    return str(pathinfo(this.originalName, PATHINFO_EXTENSION));
  }

  getTempName(): string {
    return this.path;
  }

  /** The extension that fits the contents, or else the one that the browser gave. */
  override getExtension(): string {
    return this.guessExtension() || this.getClientExtension();
  }

  override guessExtension(): string {
    const type = flags().uploadExtensionByContent ? this.getMimeType() : this.getClientMimeType();
    return extensionOfType(type, this.getClientExtension()) ?? '';
  }

  static {
    describe(this, {
      name: 'CodeIgniter\\HTTP\\Files\\UploadedFile',
      implements: [UploadedFileInterface],
      protected: ['path', 'clientPath', 'originalName', 'name', 'error', '$hasMoved'],
    });
  }
}

/** PHP nests a field's keys under `name`, `size` and so on. This puts them around the files instead. */
function uploadsIn(field: Value, keys: readonly Key[] = []): UploadedFile | PhpArray {
  const part = (name: string): Mixed => peek(field, name, ...keys);
  if (isArray(part('name')))
    return PhpArray.fromEntries(pairsOf(part('name')).map(([key]) => [key, uploadsIn(field, [...keys, key])]));
  return make(UploadedFile, ...['tmp_name', 'name', 'type', 'size', 'error', 'full_path'].map(part));
}

/** The request's uploads, by field. */
export class UploadedFiles {
  protected files: Mixed = null;

  all(): PhpArray {
    this.files ??= PhpArray.fromEntries(pairsOf(superglobals._FILES).map(([name, field]) => [name, uploadsIn(field)]));
    return this.files.copy();
  }

  #at(name: Value): Mixed {
    return str(name)
      .split('.')
      .reduce<Mixed>((level, key) => (isArray(level) ? peek(level, key) : null), this.all());
  }

  /** The upload of a field, which may be a path such as `user.avatar`. */
  getFile(name: Value): UploadedFile | null {
    const found = this.#at(name);
    return found instanceof UploadedFile ? found : null;
  }

  getFileMultiple(name: Value): PhpArray | null {
    const found = this.#at(name);
    return isArray(found) && listOf(found)[0] instanceof UploadedFile ? toArray(found) : null;
  }

  hasFile(fileID: Value): boolean {
    return this.#at(fileID) !== null;
  }

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\Files\\FileCollection' });
  }
}
