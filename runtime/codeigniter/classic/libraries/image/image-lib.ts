import { readFile } from 'node:fs/promises';
import { absolutePath, bool, eq, fromBytes, quietly, str, toInt, write, type Value } from '../../../../php/core.js';
import { chmod, file_exists, gmdate, header } from '../../../../php/library/index.js';
import { replaceFile } from '../../../cache/atomic-file.js';
import { Image } from '../../../images/image.js';
import { logLoaded } from '../services.js';
import { FORMATS, ImageSettings } from './image-settings.js';
import { withOverlay, withText } from './watermark.js';

/** Resizes, crops, turns and marks images. Whichever `image_library` is named, sharp does the work. */
export class CI_Image_lib extends ImageSettings {
  __construct(props: Value = []): void {
    if (bool(props)) this.initialize(props);
    logLoaded('Image Lib');
  }

  CI_Image_lib(props: Value = []): void {
    CI_Image_lib.prototype.__construct.call(this, props);
  }

  /** Scales the image to `width` and `height`. */
  resize(): Promise<boolean> {
    return this.image_process_gd('resize');
  }

  /** Cuts out `width` by `height`, from `x_axis` and `y_axis`. */
  crop(): Promise<boolean> {
    return this.image_process_gd('crop');
  }

  /** Turns the image by `rotation_angle`: 90, 180, 270, `vrt` or `hor`. */
  async rotate(): Promise<boolean> {
    const angle = this.rotation_angle;
    if (angle === 'hor' || angle === 'vrt') return this.image_mirror_gd();
    if (![90, 180, 270].some((allowed) => eq(angle, allowed))) return this.set_error('imglib_rotation_angle_required');
    [this.width, this.height] = eq(angle, 180)
      ? [this.orig_width, this.orig_height]
      : [this.orig_height, this.orig_width];
    return this.image_rotate_gd();
  }

  /**
   * Adds the text or the overlay, as `wm_type` says.
   * @limit Text has other letter shapes, and may sit a few pixels away.
   */
  watermark(): Promise<boolean> {
    return this.wm_type === 'overlay' ? this.overlay_watermark() : this.text_watermark();
  }

  async image_process_gd(action: Value = 'resize'): Promise<boolean> {
    const [width, height] = [toInt(this.width), toInt(this.height)];
    const unchanged = width === this.orig_width && height === this.orig_height;
    if (unchanged && this.dynamic_output === false) return this.#store(await readFile(this.full_src_path));
    if (action !== 'crop') return this.#edit((image) => image.resize(width, height));
    [this.orig_width, this.orig_height] = [this.width, this.height];
    return this.#edit((image) => image.crop(toInt(this.x_axis), toInt(this.y_axis), width, height));
  }

  /** GD and NetPBM turn against the clock, and ImageMagick with it. */
  image_rotate_gd(): Promise<boolean> {
    const degrees = toInt(this.rotation_angle);
    return this.#edit((image) => image.rotateClockwise(this.image_library === 'imagemagick' ? degrees : 360 - degrees));
  }

  image_mirror_gd(): Promise<boolean> {
    const sideways = this.rotation_angle === 'hor' || this.image_library === 'imagemagick';
    return this.#edit((image) => image.mirror(sideways ? 'horizontal' : 'vertical'));
  }

  async overlay_watermark(): Promise<boolean> {
    if (!this.get_image_properties(this.wm_overlay_path, true)) return false;
    const path = absolutePath(this.wm_overlay_path);
    return this.#edit(async (image) => withOverlay(image, await Image.decode(await readFile(path)), this));
  }

  async text_watermark(): Promise<boolean> {
    if (this.wm_use_truetype && !file_exists(this.wm_font_path)) return this.set_error('imglib_missing_font');
    return this.#edit((image) => withText(image, this));
  }

  gd_loaded(): boolean {
    return true;
  }

  async #edit(change: (image: Image) => Image | Promise<Image>): Promise<boolean> {
    const format = FORMATS[this.image_type];
    if (!format) return this.set_error('imglib_unsupported_imagecreate');
    let bytes: Buffer;
    try {
      const edited = await change(await Image.decode(await readFile(this.full_src_path)));
      bytes = await edited.encode(format, toInt(this.quality));
    } catch (error) {
      return this.set_error(['imglib_invalid_image', str((error as Error).message)]);
    }
    if (!bool(this.dynamic_output)) return this.#store(bytes);
    header(`Content-Disposition: filename=${this.source_image};`);
    header(`Content-Type: ${this.mime_type}`);
    header('Content-Transfer-Encoding: binary');
    header(`Last-Modified: ${gmdate('D, d M Y H:i:s')} GMT`);
    write(fromBytes(bytes));
    return true;
  }

  #store(bytes: Buffer): boolean {
    if (!replaceFile(absolutePath(this.full_dst_path), bytes, 0o644)) return this.set_error('imglib_save_failed');
    quietly(() => chmod(this.full_dst_path, this.file_permissions));
    return true;
  }
}
