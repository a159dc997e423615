import { PhpArray, copyOf, peek, str, toArray, toInt, type Mixed, type Value } from '../../../../php/core.js';
import { is_numeric, ltrim } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { coreObject } from '../registry.js';
import { joinPath } from './targets.js';
import { UriReader } from './uri-reader.js';

/** The segments of the address, as typed and (the `r` methods) as routed. */
export class CI_URI extends UriReader {
  /** Segment `n`, counted from 1. */
  segment(n: Value, no_result?: Value): Mixed {
    return this.segments.get(n) ?? (no_result === undefined ? flags().absentValue : no_result);
  }

  /** Routed segment `n`, counted from 1. */
  rsegment(n: Value, no_result?: Value): Mixed {
    return this.rsegments.get(n) ?? (no_result === undefined ? flags().absentValue : no_result);
  }

  /** The segments from `n` on, read as name and value in turn. Each of `defaults` is always a key. */
  uri_to_assoc(n: Value = 3, defaults: Value = []): Mixed {
    return this._uri_to_assoc(n, defaults, 'segment');
  }

  /** `uri_to_assoc` of the routed segments. */
  ruri_to_assoc(n: Value = 3, defaults: Value = []): Mixed {
    return this._uri_to_assoc(n, defaults, 'rsegment');
  }

  _uri_to_assoc(n: Value = 3, defaults: Value = [], which: Value = 'segment'): Mixed {
    if (!is_numeric(n)) return copyOf(defaults);
    const { assocCacheShared, absentValue } = flags();
    const known = assocCacheShared ? this.keyval.get(n) : peek(this.keyval, which, n);
    if (known !== null) return known;
    const all = (which === 'segment' ? this.segment_array() : this.rsegment_array()).values();
    const rest = all.slice(toInt(n) - 1);
    const pairs = new PhpArray();
    for (let index = 0; index < rest.length; index += 2) pairs.set(rest[index], rest[index + 1] ?? absentValue);
    for (const name of toArray(defaults).values()) if (!pairs.has(name)) pairs.set(name, absentValue);
    if (all.length >= toInt(n)) (assocCacheShared ? this.keyval : this.keyval.at(which)).set(n, pairs.copy());
    return pairs;
  }

  /** `{ a: 1, b: 2 }` as `a/1/b/2`. */
  assoc_to_uri(array: Value): string {
    return toArray(array).entries().flat().map(str).join('/');
  }

  /** A segment with a `trailing` or `leading` slash, or otherwise both. */
  slash_segment(n: Value, where: Value = 'trailing'): string {
    return this._slash_segment(n, where, 'segment');
  }

  /** `slash_segment` of a routed segment. */
  slash_rsegment(n: Value, where: Value = 'trailing'): string {
    return this._slash_segment(n, where, 'rsegment');
  }

  _slash_segment(n: Value, where: Value = 'trailing', which: Value = 'segment'): string {
    const segment = str(which === 'segment' ? this.segment(n) : this.rsegment(n));
    return `${where === 'trailing' ? '' : '/'}${segment}${where === 'leading' ? '' : '/'}`;
  }

  segment_array(): PhpArray {
    return this.segments.copy();
  }

  rsegment_array(): PhpArray {
    return this.rsegments.copy();
  }

  total_segments(): number {
    return this.segments.size;
  }

  total_rsegments(): number {
    return this.rsegments.size;
  }

  /** The whole URI as typed. */
  uri_string(): Mixed {
    return this.$uri_string;
  }

  /** The whole URI as routed. */
  ruri_string(): string {
    const [slashes, path] = [flags().ruriSlashes, joinPath(this.rsegment_array())];
    if (slashes === 'none') return ltrim(str(coreObject('Router').directory), '/') + path;
    return slashes === 'both' ? `/${path}/` : `/${path}`;
  }
}
