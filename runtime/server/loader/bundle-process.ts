// The entry point of the process that bundles a large app.
import { bundleFiles } from './bundle-files.js';

process.once('message', async ({ root, paths }: { root: string; paths: string[] }) => {
  process.send!(await bundleFiles(root, paths), () => process.exit(0));
});
