import { internalBase } from '../../../../core.js';
import * as formats from '../constants.js';

/** The constants that `DateTimeInterface` and its classes all have. */
export abstract class StandardFormats {
  static readonly [internalBase]: boolean = true;

  static readonly ATOM: string = formats.DATE_ATOM;
  static readonly COOKIE: string = formats.DATE_COOKIE;
  static readonly ISO8601: string = formats.DATE_ISO8601;
  static readonly ISO8601_EXPANDED: string = formats.DATE_ISO8601_EXPANDED;
  static readonly RFC822: string = formats.DATE_RFC822;
  static readonly RFC850: string = formats.DATE_RFC850;
  static readonly RFC1036: string = formats.DATE_RFC1036;
  static readonly RFC1123: string = formats.DATE_RFC1123;
  static readonly RFC7231: string = formats.DATE_RFC7231;
  static readonly RFC2822: string = formats.DATE_RFC2822;
  static readonly RFC3339: string = formats.DATE_RFC3339;
  static readonly RFC3339_EXTENDED: string = formats.DATE_RFC3339_EXTENDED;
  static readonly RSS: string = formats.DATE_RSS;
  static readonly W3C: string = formats.DATE_W3C;
}
