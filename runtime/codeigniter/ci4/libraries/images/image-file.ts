import { arr, bool, describe, str, type Mixed, type Value } from '../../../../php/core.js';
import {
  IMAGETYPE_GIF,
  IMAGETYPE_JPEG,
  IMAGETYPE_PNG,
  IMAGETYPE_WEBP,
  chmod,
  copy,
  getimagesize,
  is_dir,
  mkdir,
} from '../../../../php/library/index.js';
import type { ImageFormat } from '../../../images/image.js';
import { BaseConfig } from '../../config/base-config.js';
import { FrameworkException } from '../../exceptions/framework.js';
import { exception, failure, lang } from '../../wiring/messages.js';
import { listOf, stripEnd } from '../../wiring/reading.js';
import { File } from '../files/file.js';

export class ImageException extends FrameworkException {
  static forMissingImage(): ImageException {
    return failure(this, 'Images.sourceImageRequired');
  }

  static forFileNotSupported(): ImageException {
    return failure(this, 'Images.fileNotSupported');
  }

  static forMissingAngle(): ImageException {
    return failure(this, 'Images.rotationAngleRequired');
  }

  static forInvalidDirection(dir: Value = null): ImageException {
    return failure(this, 'Images.invalidDirection', [dir]);
  }

  static forInvalidImageCreate(extra: Value = null): ImageException {
    return exception(this, `${lang('Images.unsupportedImageCreate')} ${str(extra)}`);
  }

  static forSaveFailed(): ImageException {
    return failure(this, 'Images.saveFailed');
  }

  static {
    describe(this, { name: 'CodeIgniter\\Images\\Exceptions\\ImageException' });
  }
}

export class ImagesConfig extends BaseConfig {
  defaultHandler: Mixed = 'gd';
  libraryPath: Mixed = '/usr/local/bin/convert';
  handlers: Mixed = arr({
    gd: 'CodeIgniter\\Images\\Handlers\\GDHandler',
    imagick: 'CodeIgniter\\Images\\Handlers\\ImageMagickHandler',
  });

  static {
    describe(this, { name: 'Config\\Images' });
  }
}

export const FORMATS: ReadonlyMap<Value, ImageFormat> = new Map<Value, ImageFormat>([
  [IMAGETYPE_GIF, 'gif'],
  [IMAGETYPE_JPEG, 'jpeg'],
  [IMAGETYPE_PNG, 'png'],
  [IMAGETYPE_WEBP, 'webp'],
]);

/** A file that holds an image. */
export class ImageFile extends File {
  origWidth: Mixed = null;
  origHeight: Mixed = null;
  imageType: Mixed = null;
  sizeStr: Mixed = null;
  mime: Mixed = null;

  copy(targetPath: Value, targetName: Value = null, perms: Value = 0o644): boolean {
    const folder = `${stripEnd(str(targetPath), '/ ')}/`;
    const target = folder + str(targetName ?? this.getFilename());
    if (!is_dir(folder)) mkdir(folder, 0o755, true);
    if (!copy(this.getPathname(), target)) throw ImageException.forCopyError(folder);
    return chmod(target, perms);
  }

  /** Reads the size and the type into the properties, or with `returned` gives them. */
  getProperties(returned: Value = false): Mixed {
    const facts = getimagesize(this.getPathname());
    if (!facts) throw ImageException.forFileNotSupported();
    const [width, height, type, size] = listOf(facts);
    const mime = `image/${FORMATS.get(type) ?? 'jpg'}`;
    if (bool(returned)) return arr({ width, height, image_type: type, size_str: size, mime_type: mime });
    Object.assign(this, { origWidth: width, origHeight: height, imageType: type, sizeStr: size, mime });
    return true;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Images\\Image' });
  }
}
