import { warning } from '../../../core.js';

const REASONS: Readonly<Record<string, string>> = {
  EACCES: 'Permission denied',
  EBADF: 'Bad file descriptor',
  EBUSY: 'Device or resource busy',
  ECONNREFUSED: 'Connection refused',
  ECONNRESET: 'Connection reset by peer',
  EEXIST: 'File exists',
  EHOSTUNREACH: 'No route to host',
  EINVAL: 'Invalid argument',
  EISDIR: 'Is a directory',
  ELOOP: 'Too many levels of symbolic links',
  EMFILE: 'Too many open files',
  ENAMETOOLONG: 'File name too long',
  ENETUNREACH: 'Network is unreachable',
  ENOENT: 'No such file or directory',
  ENOSPC: 'No space left on device',
  ENOTDIR: 'Not a directory',
  ENOTEMPTY: 'Directory not empty',
  EPERM: 'Operation not permitted',
  EROFS: 'Read-only file system',
  ETIMEDOUT: 'Connection timed out',
  EXDEV: 'Invalid cross-device link',
};

/** A failure as Node's file functions report one. */
export function systemError(code: string, message: string = REASONS[code]): Error {
  return Object.assign(new Error(message), { code, errno: 0 });
}

/** A failure of a stream wrapper, in PHP's words. */
export function wrapperError(message: string): Error {
  return systemError('EWRAPPER', message);
}

/** The C library's words for a failed system call. Any other error is thrown on. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error) || !('errno' in error)) throw error;
  return REASONS[(error as NodeJS.ErrnoException).code!] ?? error.message;
}

/** Whether `work` succeeded. If a system call failed, the warning is `prefix: reason`. */
export function succeeds(prefix: string, work: () => unknown): boolean {
  try {
    return work() !== false;
  } catch (error) {
    warning(`${prefix}: ${reasonOf(error)}`);
    return false;
  }
}
