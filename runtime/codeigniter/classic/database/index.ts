// The database layer of CodeIgniter 1.x to 3.x.
import type { MaybePromise, Mixed, Value } from '../../../php/core.js';

export class CI_DB_driver {
  [member: string]: Mixed;
}
export class CI_DB_query_builder extends CI_DB_driver {}
export class CI_DB extends CI_DB_query_builder {}
export class CI_DB_result {
  [member: string]: Mixed;
}
export class CI_DB_forge {
  [member: string]: Mixed;
}
export class CI_DB_utility {
  [member: string]: Mixed;
}

function unwritten(): never {
  throw new Error('The database layer is not written yet.');
}

/** Connects with a group of config/database.php, a DSN or an array of settings. */
export function DB(_params: Value = '', _queryBuilder: Value = null): MaybePromise<CI_DB> {
  return unwritten();
}

export function loadForge(_db: CI_DB): CI_DB_forge {
  return unwritten();
}

export function loadUtility(_db: CI_DB): CI_DB_utility {
  return unwritten();
}

/** Sends a statement without waiting. It finishes before the connection's next query, or the end of the request. */
export function queueWrite(_db: CI_DB, _sql: string): void {
  unwritten();
}
