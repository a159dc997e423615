// The running runtime as an npm tarball, so that a project depends on no registry name. The same files give the same bytes.
import { readFileSync, readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { OPTIONAL_PACKAGES } from './packages.js';

interface PackageJson {
  [field: string]: unknown;
  version: string;
  engines: Record<string, string>;
  dependencies: Record<string, string>;
  optionalDependencies: Record<string, string>;
  devDependencies: Record<string, string>;
}

const HOME = fileURLToPath(new URL('../../..', import.meta.url));
const MIGRATOR_ONLY = ['php-parser', 'ts-morph', 'typescript', 'oxfmt', 'node-diff3'];
const SHARED_FIELDS = ['name', 'version', 'description', 'license', 'type', 'engines', 'bin', 'exports'];
const BLOCK = 512;

export const ownPackage: PackageJson = JSON.parse(readFileSync(join(HOME, 'package.json'), 'utf8'));

/** The version range of each package that reignite runs with. */
export const ranges: Record<string, string> = { ...ownPackage.dependencies, ...ownPackage.optionalDependencies };

function tarEntry(path: string, contents: Buffer): Buffer[] {
  const header = Buffer.alloc(BLOCK);
  const slash = path.lastIndexOf('/');
  const fields = { 0: path.slice(slash + 1), 100: '0000755', 108: '0000000', 116: '0000000', 136: '03560116604' };
  for (const [offset, text] of Object.entries(fields)) header.write(text, Number(offset));
  header.write(contents.length.toString(8).padStart(11, '0'), 124);
  header.write('        0', 148);
  header.write('ustar\x0000', 257);
  header.write(path.slice(0, slash), 345);
  const checksum = header.reduce((sum, byte) => sum + byte, 0);
  header.write(`${checksum.toString(8).padStart(6, '0')}\0`, 148);
  return [header, contents, Buffer.alloc(-contents.length & (BLOCK - 1))];
}

function runtimePackage(): object {
  const pick = (wanted: (name: string) => boolean): object =>
    Object.fromEntries(Object.entries(ranges).filter(([dependency]) => wanted(dependency)));
  return {
    ...Object.fromEntries(SHARED_FIELDS.map((field) => [field, ownPackage[field]])),
    runtimeOnly: true,
    dependencies: pick((one) => ![...MIGRATOR_ONLY, ...OPTIONAL_PACKAGES].includes(one)),
    peerDependencies: pick((one) => OPTIONAL_PACKAGES.includes(one)),
    peerDependenciesMeta: Object.fromEntries(OPTIONAL_PACKAGES.map((one) => [one, { optional: true }])),
  };
}

let packed: Buffer | undefined;

export function packRuntime(): Buffer {
  if (packed) return packed;
  const paths = readdirSync(join(HOME, 'dist'), { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll(sep, '/'))
    .filter(
      (path) =>
        /^(?:runtime\/|migrator\/(?:cli|routes|verify|report|parse|analyze|emit|signatures)\/|migrator\/generated\.|signatures\.json$)/.test(
          path,
        ) && /\.(?:js|json|d\.ts)$/.test(path),
    );
  const entries = [
    ...tarEntry('package/package.json', Buffer.from(JSON.stringify(runtimePackage(), null, 2))),
    ...paths.sort().flatMap((path) => tarEntry(`package/dist/${path}`, readFileSync(join(HOME, 'dist', path)))),
  ];
  return (packed = gzipSync(Buffer.concat([...entries, Buffer.alloc(BLOCK * 2)]), { level: 3 }));
}
