// The framework reads its configuration where nothing can wait. An app's class whose constructor may do I/O, such as
// reading settings from the database, is therefore made ahead of time.
import {
  caught,
  drive,
  findMethod,
  perProgram,
  type MaybePromise,
  type PhpClass,
  type Steps,
} from '../../../php/core.js';
import { config } from '../wiring/factories.js';
import { below, existingFile } from '../wiring/files.js';
import { memoized } from '../../../memo.js';
import { classIn } from '../wiring/namespaces.js';

const READ_SYNCHRONOUSLY = {
  request:
    'Database Logger Cache Exceptions Cookie ContentSecurityPolicy Feature Routing Security Session View Format Validation Pager UserAgents DocTypes Cors Encryption Honeypot Images'.split(
      ' ',
    ),
  filters: ['Filters'],
};

type Moment = keyof typeof READ_SYNCHRONOUSLY;

function mayWait(name: string): boolean {
  const file = existingFile(below('APPPATH', `Config/${name}.php`));
  const cls = file && classIn(file);
  return Boolean(cls) && /\b(?:await|yield)\b/.test(String(findMethod(cls as PhpClass, '__construct')?.implementation));
}

const waitingAt = perProgram(() => memoized((moment) => READ_SYNCHRONOUSLY[moment as Moment].filter(mayWait)));

function* makeAll(names: readonly string[]): Steps<void> {
  for (const name of names) {
    try {
      yield config(name);
    } catch (error) {
      // The request may not need it. If it does, making it fails again there.
      caught(error);
    }
  }
}

export function preloadConfig(moment: Moment): MaybePromise<void> {
  const names = waitingAt()(moment);
  if (names.length) return drive(makeAll(names));
}
