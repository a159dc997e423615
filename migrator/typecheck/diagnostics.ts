// Runs the TypeScript compiler on converted modules. They reach it in memory, and it stays up from round to round.
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { createFileSystemLayer } from 'typescript/fs';
import { API, type Diagnostic as Reported, type Snapshot, type SyntheticProjectId } from 'typescript/sync';
import type { ConvertedModule } from '../translate-types.js';

export interface Diagnostic {
  path: string;
  /** From 1. */
  line: number;
  column: number;
  code: number;
  message: string;
}

/** Nothing is written there. */
const FOLDER = join(tmpdir(), 'reignite-converted');
const OPTIONS = {
  target: 'es2023',
  lib: ['es2023', 'es2024.string'],
  module: 'nodenext',
  types: [],
  strict: true,
  isolatedModules: true,
  skipLibCheck: true,
  noEmit: true,
};

function messageOf({ text, messageChain = [] }: Reported): string {
  return [text, ...messageChain.map(messageOf)].join('\n  ');
}

export class Checker {
  readonly #api: API = new API({ cwd: tmpdir() });
  readonly #unsent: Map<string, string> = new Map([[join(FOLDER, 'package.json'), '{"type":"module"}']]);
  #snapshot: Snapshot | undefined;

  constructor(readonly paths: Record<string, string[]>) {}

  write({ path, code }: ConvertedModule): void {
    this.#unsent.set(join(FOLDER, path), code);
  }

  /** The errors in these modules and in those that they import. */
  check(files: string[]): Diagnostic[] {
    const wanted = {
      rootFiles: files.map((path) => join(FOLDER, path)),
      compilerOptions: this.#api.parseJsonConfigFileContent(
        { compilerOptions: { ...OPTIONS, paths: this.paths }, files: [] },
        { configDirectory: FOLDER },
      ).options,
    };
    const [fileSystem, last] = [createFileSystemLayer([...this.#unsent]), this.#snapshot];
    const id = last?.getProjects()[0].id as SyntheticProjectId;
    this.#unsent.clear();
    this.#snapshot = last
      ? last.update({ fileSystem, reconfigurePrograms: [{ id, ...wanted }], ensurePrograms: true })
      : this.#api.createSnapshot({ fileSystem, createPrograms: [wanted] });
    last?.dispose();
    const [{ program }] = this.#snapshot.getProjects();
    return [...program.getSyntacticDiagnostics(), ...program.getSemanticDiagnostics()].flatMap((reported) => {
      const { fileName, startPosition, code } = reported;
      if (!fileName || !startPosition) return [];
      const path = relative(FOLDER, fileName).replaceAll('\\', '/');
      return {
        path,
        line: startPosition.line + 1,
        column: startPosition.character + 1,
        code,
        message: messageOf(reported),
      };
    });
  }

  close(): void {
    this.#api.close();
  }
}
