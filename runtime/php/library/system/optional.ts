import { PhpError, current, phpAtLeast, raise } from '../../core.js';
import { extensionOwning } from '../../request/optional-extensions.js';

/** Fails as PHP does without the extension that has this function or class. Converted code imports them either way. */
export function need(name: string): void {
  const { program, exchange } = current();
  const extension = extensionOwning(name)!;
  if (program.extensions.has(extension)) return;
  exchange.log(`${name} needs '${extension}' in the "extensions" of reignite.config.ts.`);
  const quoted = phpAtLeast(8) ? `"${name}"` : `'${name}'`;
  raise(PhpError, /^[a-z]/.test(name) ? `Call to undefined function ${name}()` : `Class ${quoted} not found`);
}
