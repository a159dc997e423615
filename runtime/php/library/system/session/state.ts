import { current, perRequest, phpAtLeast, warning, type MaybePromise, type Value } from '../../../core.js';

/** Where sessions are kept. Results are PHP's: `false` is a failure. */
export interface SaveHandler {
  open(path: string, name: string): MaybePromise<Value>;
  close(): MaybePromise<Value>;
  read(id: string): MaybePromise<Value>;
  write(id: string, data: string): MaybePromise<Value>;
  destroy(id: string): MaybePromise<Value>;
  gc(lifetime: number): MaybePromise<Value>;
  createId?(): MaybePromise<Value>;
  /** Whether a session of this id exists. */
  validateId?(id: string): MaybePromise<Value>;
  /** Stands in for `write` when the data is unchanged. */
  updateTimestamp?(id: string, data: string): MaybePromise<Value>;
}

export interface SessionState {
  active: boolean;
  id: string;
  /** The app's own, from `session_set_save_handler`. */
  handler?: SaveHandler;
  /** The data as it was read. */
  stored?: string;
  closesAtEnd?: boolean;
}

export const sessionState: () => SessionState = perRequest(() => ({ active: false, id: '' }));

/** From PHP 7.2 a session's settings are fixed once it starts or the headers go. `subject` opens the warning. */
export function mayChange(subject: string): boolean {
  const { active } = sessionState();
  if (!phpAtLeast(7, 2) || !(active || current().headersSent)) return true;
  warning(
    `${subject} cannot be changed ${active ? 'when a session is active' : 'after headers have already been sent'}`,
  );
  return false;
}
