/** A file of the project: made here, or copied from an absolute path. */
export type Planned = { contents: string | Buffer } | { from: string };

/** Everything that a conversion wants in the project, by relative path. */
export interface Plan {
  files: Map<string, Planned>;
  folders: string[];
}

/** Holds what converting again needs, and the packed runtime. It belongs in version control. */
export const STATE_FOLDER = '.conversion';
