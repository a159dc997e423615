import { internalBase } from '../../../php/core.js';
import { BaseService } from '../config/base-service.js';

/** The libraries' share of `CodeIgniter\Config\Services`. */
export class LibraryServices extends BaseService {
  static readonly [internalBase]: boolean = true;
}
