import type { Mixed } from '../../../php/core.js';
import { get_instance } from './services.js';

/** The object that has `xss_clean`: the security class, or the input class before there was one. */
export function xssFilter(): Mixed {
  const app = get_instance();
  return app.security ?? app.input;
}
