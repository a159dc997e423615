import { describe, gte, lte, peek, raise, str, type Mixed, type Value } from '../../../../php/core.js';
import { UPLOAD_ERR_INI_SIZE, UPLOAD_ERR_NO_FILE, getimagesize } from '../../../../php/library/index.js';
import { FrameworkInvalidArgumentException } from '../../exceptions/framework.js';
import { listOf } from '../../wiring/reading.js';
import { request } from '../../wiring/services.js';
import { typeOfExtension } from '../files/mimes.js';
import { parameter } from './rule-set.js';

/** Rules for uploads. The first thing in each one's brackets is the field's name. */
export class StrictFileRules {
  protected request: Mixed = null;

  __construct(incoming: Mixed = null): void {
    this.request = incoming ?? request();
  }

  #files(name: string): readonly Mixed[] {
    return listOf(this.request.getFileMultiple(name) ?? [this.request.getFile(name)]);
  }

  /** Whether every file passes. The first input that was left empty ends the check in favour. */
  #all(params: Value, test: (file: Mixed, limits: string[]) => boolean): boolean {
    const [name, ...limits] = parameter(params).split(',');
    for (const file of this.#files(name)) {
      if (file?.getError() === UPLOAD_ERR_NO_FILE) return true;
      if (file === null || !test(file, limits)) return false;
    }
    return true;
  }

  #sized(params: Value, fits: (pixels: Value, limit: Value) => boolean): boolean {
    return this.#all(params, (file, limits) => {
      const size = getimagesize(file.getTempName());
      return size !== false && [0, 1].every((side) => fits(peek(size, side), limits[side] ?? 0));
    });
  }

  uploaded(_blank: Value, name: Value): boolean {
    return this.#files(parameter(name)).every((file) => file?.isValid());
  }

  max_size(_blank: Value, params: Value): boolean {
    if (parameter(params).split(',').length !== 2)
      raise(FrameworkInvalidArgumentException, `Invalid max_size parameter: "${str(params)}"`);
    return this.#all(
      params,
      (file, [kilobytes]) => file.getError() !== UPLOAD_ERR_INI_SIZE && lte(file.getSize() / 1024, kilobytes),
    );
  }

  is_image(_blank: Value, params: Value): boolean {
    return this.#all(params, (file) => str(typeOfExtension(file.getExtension())).startsWith('image'));
  }

  mime_in(_blank: Value, params: Value): boolean {
    return this.#all(params, (file, types) => types.includes(file.getMimeType()));
  }

  ext_in(_blank: Value, params: Value): boolean {
    return this.#all(params, (file, extensions) => extensions.includes(file.guessExtension()));
  }

  max_dims(_blank: Value, params: Value): boolean {
    return this.#sized(params, lte);
  }

  min_dims(_blank: Value, params: Value): boolean {
    return this.#sized(params, gte);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Validation\\StrictRules\\FileRules' });
  }
}

export class FileRules extends StrictFileRules {
  static {
    describe(this, { name: 'CodeIgniter\\Validation\\FileRules' });
  }
}
