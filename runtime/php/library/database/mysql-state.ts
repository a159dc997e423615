import { Cursor, type Link, type Reply, type SqlError } from '../../../database/index.js';
import { perRequest } from '../../core.js';
import { LinkResource, ResultResource } from './handles.js';

interface MysqlState {
  /** The link that a call without one uses. */
  latest?: LinkResource;
  connectError?: SqlError;
  byLogin: Map<string, LinkResource>;
}

export const state: () => MysqlState = perRequest(() => ({ byLogin: new Map() }));

/** Makes a connection that a framework opened the default one, as `mysql_connect` would have. */
export function adoptMysqlLink(link: Link): LinkResource {
  return (state().latest = new LinkResource('mysql link', link));
}

export function mysqlResult(reply: Reply): ResultResource | true {
  return reply.columns.length ? new ResultResource('mysql result', new Cursor(reply)) : true;
}
