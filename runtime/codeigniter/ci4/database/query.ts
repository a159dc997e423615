import { PhpArray, asArray, bool, describe, isArray, str, toArray, type Mixed, type Value } from '../../../php/core.js';
import { number_format } from '../../../php/library/text/strings/format.js';
import { clock } from '../../clock.js';
import { swapPrefix } from '../../sql/identifiers.js';
import { fillMarkers, spelled } from '../../sql/values.js';
import type { BaseConnection } from './connection/connection.js';
import { QueryInterface } from './interfaces.js';

/** Puts each value in place of its `:name:`. Names may hold anything, so the longest that fits wins. */
function fillNames(sql: string, binds: PhpArray, spell: (bind: PhpArray) => string): string {
  const lengths = [...new Set(binds.keys().map((name) => `${name}`.length))].sort((left, right) => right - left);
  let [filled, done] = ['', 0];
  for (let at = sql.indexOf(':'); at >= 0; at = sql.indexOf(':', Math.max(done, at + 1))) {
    const length = lengths.find((size) => sql[at + size + 1] === ':' && binds.has(sql.slice(at + 1, at + size + 1)));
    if (length === undefined) continue;
    filled += sql.slice(done, at) + spell(binds.get(sql.slice(at + 1, at + length + 1)));
    done = at + length + 2;
  }
  return filled + sql.slice(done);
}

/** One statement with its bound values and its timing. */
export class Query {
  originalQueryString: Mixed = null;
  swappedQueryString: Mixed = null;
  finalQueryString: Mixed = null;
  /** Each is a value and whether to escape it. */
  binds: PhpArray = new PhpArray();
  bindMarker: Mixed = '?';
  startTime: Mixed = null;
  endTime: Mixed = null;
  errorCode: Mixed = null;
  errorString: Mixed = null;
  db!: BaseConnection;

  __construct(db: Mixed): void {
    this.db = db;
  }

  setQuery(sql: Value, binds: Value = null, setEscape: Value = true): this {
    this.originalQueryString = str(sql);
    this.swappedQueryString = this.finalQueryString = null;
    return binds === null ? this : this.setBinds(isArray(binds) ? binds : [binds], setEscape);
  }

  setBinds(binds: Value, setEscape: Value = true): this {
    const given = toArray(binds);
    this.binds = bool(setEscape)
      ? PhpArray.fromEntries(given.entries().map(([name, value]) => [name, [value, true]]))
      : given;
    this.finalQueryString = null;
    return this;
  }

  /** The statement as it is sent. */
  getQuery(): string {
    if (this.finalQueryString === null) this.compileBinds();
    return this.finalQueryString;
  }

  /** The statement before its values and prefix are put in. */
  getOriginalQuery(): string {
    return this.originalQueryString;
  }

  setDuration(start: Value, end: Value = null): this {
    [this.startTime, this.endTime] = [start, end ?? clock()];
    return this;
  }

  getStartTime(returnRaw: Value = false, decimals: Value = 6): Mixed {
    return bool(returnRaw) ? this.startTime : number_format(this.startTime, decimals);
  }

  /** Seconds. */
  getDuration(decimals: Value = 6): string {
    return number_format(this.endTime - this.startTime, decimals);
  }

  setError(code: Value, error: Value): this {
    [this.errorCode, this.errorString] = [code, error];
    return this;
  }

  hasError(): boolean {
    return bool(this.errorString);
  }

  getErrorCode(): Mixed {
    return this.errorCode;
  }

  getErrorMessage(): Mixed {
    return this.errorString;
  }

  isWriteType(): boolean {
    return this.db.isWriteType(this.originalQueryString);
  }

  swapPrefix(orig: Value, swap: Value): this {
    this.swappedQueryString = swapPrefix(this.swappedQueryString ?? this.originalQueryString, str(orig), str(swap));
    this.finalQueryString = null;
    return this;
  }

  compileBinds(): void {
    const sql: string = this.swappedQueryString ?? this.originalQueryString;
    const spell = (bind: PhpArray): string => spelled(bool(bind.get(1)) ? this.db.escape(bind.get(0)) : bind.get(0));
    if (typeof this.binds.firstKey() === 'number') {
      const binds = this.binds.values();
      this.finalQueryString = fillMarkers(sql, this.bindMarker, "'", binds.length, (at) => spell(asArray(binds[at])));
    } else this.finalQueryString = this.binds.size ? fillNames(sql, this.binds, spell) : sql;
  }

  __toString(): string {
    return this.getQuery();
  }

  static {
    describe(this, {
      name: 'CodeIgniter\\Database\\Query',
      implements: [QueryInterface],
      protected: [
        'originalQueryString',
        'swappedQueryString',
        'finalQueryString',
        'binds',
        'bindMarker',
        'startTime',
        'endTime',
        'errorCode',
        'errorString',
      ],
    });
  }
}
