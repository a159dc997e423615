import {
  PhpArray,
  arr,
  bool,
  eq,
  float,
  hasProp,
  internalBase,
  isArray,
  now,
  peek,
  str,
  toArray,
  toInt,
} from '../../../../php/core.js';
import { defineProp, type Mixed, type Value } from '../../../../php/core.js';
import { file_exists, getimagesize, is_numeric, realpath } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { loadLanguageAtOnce } from '../../core/at-once.js';
import { delimited, lineOrKey } from '../language/lines.js';
import { log_message } from '../services.js';

/** By PHP's `IMAGETYPE_*` number. */
export const FORMATS: Readonly<Record<number, 'gif' | 'jpeg' | 'png'>> = { 1: 'gif', 2: 'jpeg', 3: 'png' };

/** What `clear` leaves as it is before 3.0. */
const KEPT_BY_OLD_CLEAR =
  /^(?:error_msg|maintain_ratio|create_thumb|thumb_marker|image_library|library_path|width|height|[xy]_axis)$/;

function splitPath(path: string): [folder: string, name: string] {
  const start = path.lastIndexOf('/') + 1;
  return [path.slice(0, start), path.slice(start)];
}

/** The preferences of `CI_Image_lib`, and the paths and sizes that follow from them. */
export class ImageSettings {
  static readonly [internalBase]: boolean = true;

  image_library: string = 'gd2';
  library_path: string = '';
  dynamic_output: Mixed = false;
  source_image: string = '';
  new_image: string = '';
  width: Mixed = '';
  height: Mixed = '';
  quality: Mixed = 90;
  create_thumb: Mixed = false;
  thumb_marker: string = '_thumb';
  maintain_ratio: Mixed = true;
  master_dim: string = 'auto';
  rotation_angle: Mixed = '';
  x_axis: Mixed = '';
  y_axis: Mixed = '';
  wm_text: string = '';
  wm_type: string = 'text';
  wm_x_transp: Mixed = 4;
  wm_y_transp: Mixed = 4;
  wm_overlay_path: string = '';
  wm_font_path: string = '';
  wm_font_size: Mixed = 17;
  wm_vrt_alignment: string = 'B';
  wm_hor_alignment: string = 'C';
  wm_padding: Mixed = 0;
  wm_hor_offset: Mixed = 0;
  wm_vrt_offset: Mixed = 0;
  wm_font_color: string = '#ffffff';
  wm_shadow_color: string = '';
  wm_shadow_distance: Mixed = 2;
  wm_opacity: Mixed = 50;
  source_folder: string = '';
  dest_folder: string = '';
  dest_image: string = '';
  mime_type: string = '';
  orig_width: Mixed = '';
  orig_height: Mixed = '';
  image_type: Mixed = '';
  size_str: string = '';
  full_src_path: string = '';
  full_dst_path: string = '';
  file_permissions: Mixed = 0o644;
  error_msg: PhpArray = new PhpArray();
  wm_use_drop_shadow: boolean = false;
  wm_use_truetype: boolean = false;

  /** Forgets the last image and its preferences. */
  clear(): void {
    const kept = flags().imageSideMayBeOmitted ? /^file_permissions$/ : KEPT_BY_OLD_CLEAR;
    for (const [name, value] of Object.entries(new ImageSettings()))
      if (!kept.test(name)) defineProp(this, name, value);
  }

  /** Sets preferences and reads the source image's size. On false, `display_errors` says why. */
  initialize(props: Value = []): boolean {
    const strict = flags().imageSideMayBeOmitted;
    for (const [key, value] of toArray(props)) {
      const ignored = !hasProp(this, str(key)) || ((key === 'width' || key === 'height') && !/^\d+$/.test(str(value)));
      if (!strict || !ignored) defineProp(this, str(key), value);
    }
    if (str(this.source_image) === '') return this.set_error('imglib_source_image_required');
    this.image_library = str(this.image_library).toLowerCase();
    [this.source_folder, this.source_image] = splitPath(realpath(this.source_image) || this.source_image);
    this.full_src_path = this.source_folder + this.source_image;
    if (!this.get_image_properties(this.full_src_path)) return false;
    this.#placeResult();
    if (this.maintain_ratio === true) this.image_reproportion();
    if (strict ? this.width === '' : eq(this.width, '')) this.width = this.orig_width;
    if (strict ? this.height === '' : eq(this.height, '')) this.height = this.orig_height;
    this.quality = toInt(this.quality) || 90;
    if (!is_numeric(this.x_axis)) this.x_axis = 0;
    if (!is_numeric(this.y_axis)) this.y_axis = 0;
    this.wm_use_drop_shadow = str(this.wm_shadow_color) !== '';
    this.wm_use_truetype ||= str(this.wm_font_path) !== '';
    return true;
  }

  #placeResult(): void {
    const target = str(this.new_image).replaceAll('\\', '/');
    if (!target.includes('/')) [this.dest_folder, this.dest_image] = [this.source_folder, target || this.source_image];
    else {
      const [folder, name] = /\.(?:jpe?g|gif|png)$/i.test(target) ? splitPath(target) : [target, this.source_image];
      [this.dest_folder, this.dest_image] = [`${realpath(folder) || folder}/`, name];
    }
    if (this.create_thumb === false) this.thumb_marker = '';
    const parts = this.explode_name(this.dest_image);
    this.full_dst_path = this.dest_folder + parts.get('name') + this.thumb_marker + str(parts.get('ext'));
  }

  /** Changes `width` or `height` so that the image keeps its shape. */
  image_reproportion(): void {
    const [width, height, sourceWidth, sourceHeight] = [this.width, this.height, this.orig_width, this.orig_height].map(
      float,
    );
    if (!sourceWidth || !sourceHeight || !(flags().imageSideMayBeOmitted ? width || height : width && height)) return;
    const fitted = {
      width: Math.ceil((sourceWidth * height) / sourceHeight),
      height: Math.ceil((width * sourceHeight) / sourceWidth),
    };
    [this.width, this.height] = [width, height];
    if (this.master_dim !== 'width' && this.master_dim !== 'height') {
      this.master_dim = !height || (width && sourceHeight / sourceWidth < height / width) ? 'width' : 'height';
    }
    if (!flags().imageSideMayBeOmitted && (width === fitted.width || height === fitted.height)) return;
    if (this.master_dim === 'width' && width) this.height = fitted.height;
    else if (this.master_dim === 'height' && height) this.width = fitted.width;
  }

  /** Reads an image's size and type into this object, or with `returned` gives them. */
  get_image_properties(path: Value = '', returned: Value = false): Mixed {
    const file = str(path) || this.full_src_path;
    if (!file_exists(file)) return this.set_error('imglib_invalid_path');
    const size = now(getimagesize(file));
    if (!size) return this.set_error('imglib_invalid_image');
    const [width, height, image_type, size_str] = [0, 1, 2, 3].map((index) => peek(size, index));
    const mime_type = `image/${FORMATS[image_type] ?? 'jpg'}`;
    if (bool(returned)) return arr({ width, height, image_type, size_str, mime_type });
    Object.assign(this, { orig_width: width, orig_height: height, image_type, size_str, mime_type });
    return true;
  }

  /** Fills in `new_width` or `new_height`, whichever is missing, in the shape of `width` by `height`. */
  size_calculator(vals: Value): PhpArray | null {
    if (!isArray(vals)) return null;
    const sizes = arr(vals);
    const [newWidth, newHeight, width, height] = ['new_width', 'new_height', 'width', 'height'].map((name) => {
      if (!bool(sizes.get(name))) sizes.set(name, 0);
      return float(sizes.get(name));
    });
    if (!width || !height) return sizes;
    if (!newWidth) return sizes.set('new_width', Math.ceil((width * newHeight) / height));
    return newHeight ? sizes : sizes.set('new_height', Math.ceil((newWidth * height) / width));
  }

  /** A file name's `ext`, with its dot, and `name`. */
  explode_name(source_image: Value): PhpArray {
    const name = str(source_image);
    const dot = name.lastIndexOf('.');
    return arr(dot < 0 ? { ext: false, name } : { ext: name.slice(dot), name: name.slice(0, dot) });
  }

  /** Adds a message, or several, by language key or as text. */
  set_error(msg: Value): false {
    loadLanguageAtOnce('imglib');
    for (const message of toArray(msg).values().map(lineOrKey)) {
      this.error_msg.push(message);
      log_message('error', message);
    }
    return false;
  }

  /** Every message, each between `open` and `close`. */
  display_errors(open: Value = '<p>', close: Value = '</p>'): string {
    return delimited(this.error_msg, open, close);
  }
}
