import { globals, runFile } from '../../php/core.js';
import type { Framework } from '../framework.js';
import { appSettings } from '../versions.js';
import { systemFiles } from './system-files.js';

export const framework: Framework = {
  // Nothing exists until index.php includes it, so an app can declare its own version of anything first.
  builtins: (): readonly object[] => [],
  systemFiles,
  handle(): unknown {
    const { root, layout } = appSettings();
    return runFile(`${root}/${layout.index}`, globals());
  },
};
