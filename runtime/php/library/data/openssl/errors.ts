import { Exit, Throwable, perRequest } from '../../../core.js';

const queue = perRequest((): string[] => []);

/** The result of `work`, or `false` with OpenSSL's reason queued for `openssl_error_string`. */
export function attempt<T>(work: () => T): T | false {
  try {
    return work();
  } catch (error) {
    if (error instanceof Throwable || error instanceof Exit) throw error;
    if (queue().push((error as Error).message) > 16) queue().shift();
    return false;
  }
}

export function openssl_error_string(): string | false {
  return queue().shift() ?? false;
}
