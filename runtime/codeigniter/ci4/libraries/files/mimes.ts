import { createRequire } from 'node:module';
import {
  arr,
  callStatic,
  deferred,
  describe,
  perProgram,
  str,
  type Mixed,
  type PhpArray,
  type Value,
} from '../../../../php/core.js';
import { trim } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { classNamed } from '../../wiring/classes.js';
import { listOf, strip, textOrNull } from '../../wiring/reading.js';

/** Where CodeIgniter's table and the registry's differ, or order matters: the first extension with a type is its guess. */
const PREFERRED = {
  csv: ['text/csv', 'application/csv', 'application/vnd.ms-excel', 'text/plain'],
  bin: ['application/macbinary', 'application/octet-stream'],
  pdf: 'application/pdf',
  xls: ['application/vnd.ms-excel', 'application/vnd.ms-office'],
  gz: 'application/x-gzip',
  gzip: 'application/x-gzip',
  php: ['application/x-php', 'text/x-php'],
  js: ['application/x-javascript', 'text/plain'],
  zip: ['application/x-zip', 'application/zip', 'application/x-zip-compressed'],
  rar: ['application/vnd.rar', 'application/x-rar'],
  mp3: 'audio/mpeg',
  wav: ['audio/x-wav', 'audio/wav'],
  bmp: ['image/bmp', 'image/x-ms-bmp'],
  jpg: ['image/jpeg', 'image/pjpeg'],
  tif: 'image/tiff',
  css: ['text/css', 'text/plain'],
  html: ['text/html', 'text/plain'],
  txt: 'text/plain',
  xml: ['application/xml', 'text/xml', 'text/plain'],
  json: ['application/json', 'text/json'],
  ico: ['image/x-icon', 'image/vnd.microsoft.icon'],
  mp4: 'video/mp4',
};

function stockTypes(): PhpArray {
  const { types }: typeof import('mime-types') = createRequire(import.meta.url)('mime-types');
  return arr({ ...PREFERRED, ...types, ...PREFERRED });
}

const sharedTypes = perProgram(stockTypes);

export class MimesConfig {
  static $mimes: Mixed = deferred(sharedTypes);

  static guessTypeFromExtension(extension: Value): string | null {
    return listOf(this.$mimes.get(strip(str(extension).toLowerCase(), '. ')))[0] ?? null;
  }

  /** The proposed extension if it can have this type, or else the first that can. */
  static guessExtensionFromType(type: Value, proposedExtension: Value = null): string | null {
    const fits = (extension: Value): boolean =>
      listOf(this.$mimes.get(extension)).includes(strip(str(type).toLowerCase(), '. '));
    const proposed = trim(proposedExtension).toLowerCase();
    return textOrNull(
      [proposed, ...(proposed && flags().wrongExtensionIsNoGuess ? [] : this.$mimes.keys())].find(fits),
    );
  }

  static {
    describe(this, { name: 'Config\\Mimes' });
  }
}

export function typeOfExtension(extension: Value): string | null {
  return callStatic(classNamed('Config\\Mimes'), 'guessTypeFromExtension', extension);
}

export function extensionOfType(type: Value, proposed: Value): string | null {
  return callStatic(classNamed('Config\\Mimes'), 'guessExtensionFromType', type, proposed);
}
