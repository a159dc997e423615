import { Resource, phpAtLeast, str, wrongType, type Mixed, type Value } from '../../../core.js';
import { CookieJar } from './cookie-jar.js';
import * as curl from './constants.js';

export class CurlHandle {}
export class CurlMultiHandle {}

export class CURLFile {
  name: Mixed = '';
  mime: Mixed = '';
  postname: Mixed = '';

  __construct(filename: Value, mime_type: Value = null, posted_filename: Value = null): void {
    [this.name, this.mime, this.postname] = [filename, mime_type, posted_filename].map(str);
  }

  getFilename(): string {
    return this.name;
  }

  getMimeType(): string {
    return this.mime;
  }

  getPostFilename(): string {
    return this.postname;
  }

  setMimeType(mime_type: Value): void {
    this.mime = str(mime_type);
  }

  setPostFilename(posted_filename: Value): void {
    this.postname = str(posted_filename);
  }
}

const easies = new WeakMap<object, Easy>();

/** The state behind a curl handle, which is an object from PHP 8 and a resource before. */
export class Easy {
  readonly handle: object = phpAtLeast(8) ? new CurlHandle() : new Resource('curl');
  options: Map<number, Mixed> = new Map();
  /** The latest of the options that choose a method wins. */
  method: string = 'GET';
  readonly cookies: CookieJar = new CookieJar();
  info: Record<string, Mixed> = {};
  failure?: CurlFailure;
  content: string | null = null;

  constructor() {
    easies.set(this.handle, this);
  }

  option(name: string): Mixed {
    return this.options.get((curl as Record<string, number>)[`CURLOPT_${name}`]) ?? null;
  }
}

export class CurlFailure {
  constructor(
    readonly code: number,
    readonly message: string,
  ) {}
}

export function withEasy<T>(caller: string, handle: Value, work: (easy: Easy) => T): T {
  const easy = easies.get(handle as object);
  return easy ? work(easy) : wrongType(caller, 1, 'handle', phpAtLeast(8) ? 'CurlHandle' : 'resource', handle);
}
