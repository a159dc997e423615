import { Cursor, type Link, type Reply } from '../../../database/index.js';
import { perRequest } from '../../core.js';
import { LinkResource, ResultResource } from './handles.js';

/** `latest` is the link that a call without one uses. */
export const state: () => { latest?: LinkResource; prepared: Map<string, string> } = perRequest(() => ({
  prepared: new Map(),
}));

/** Makes a connection the default one, as `pg_connect` does. */
export function adoptPostgresLink(link: Link): LinkResource {
  return (state().latest = new LinkResource('pgsql link', link));
}

export function postgresResult(reply: Reply): ResultResource {
  return new ResultResource('pgsql result', new Cursor(reply), reply.affectedRows);
}

/** What `pg_escape_literal` gives. */
export function postgresLiteral(text: string): string {
  const quoted = `'${text.split('\0', 1)[0].replace(/['\\]/g, '$&$&')}'`;
  return quoted.includes('\\') ? ` E${quoted}` : quoted;
}
