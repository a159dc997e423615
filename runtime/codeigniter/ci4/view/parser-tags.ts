import {
  arr,
  bool,
  describe,
  float,
  get,
  peek,
  str,
  toArray,
  toInt,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { date, is_numeric, round, strtolower, strtotime, ucfirst, ucwords } from '../../../php/library/index.js';
import { route_to } from '../router/route-collection.js';
import { csp_script_nonce, csp_style_nonce } from '../security/content-security-policy.js';
import { callHelper } from '../wiring/helpers.js';
import { lang } from '../wiring/messages.js';
import { listOf } from '../wiring/reading.js';
import { serviceNow } from '../wiring/services.js';
import { esc } from './escape.js';

const NUMBER_STYLES = ['decimal', 'currency', 'percent', 'scientific', 'spellout', 'ordinal', 'duration'];

/** The parser's stock filters: `{title|upper}`. */
export class ViewFilters {
  static capitalize(value: Value): string {
    return ucfirst(strtolower(value));
  }

  static title(value: Value): string {
    return ucwords(strtolower(value));
  }

  static date(value: Value, format: Value): string {
    return date(format, typeof value === 'string' && !is_numeric(value) ? toInt(strtotime(value)) : value);
  }

  static date_modify(value: Value, adjustment: Value): Mixed {
    return strtotime(adjustment, strtotime(ViewFilters.date(value, 'Y-m-d H:i:s')));
  }

  static default(value: Value, fallback: Value): string {
    return str(bool(value) ? value : fallback);
  }

  static esc(value: Value, context: Value = 'html'): string {
    return esc(value, context);
  }

  static excerpt(value: Value, phrase: Value, radius: Value = 100): string {
    return callHelper('text', 'excerpt', value, phrase, toInt(radius));
  }

  static highlight(value: Value, phrase: Value): string {
    return callHelper('text', 'highlight_phrase', value, phrase);
  }

  static highlight_code(value: Value): string {
    return callHelper('text', 'highlight_code', value);
  }

  static limit_chars(value: Value, limit: Value = 500): string {
    return callHelper('text', 'character_limiter', value, toInt(limit));
  }

  static limit_words(value: Value, limit: Value = 100): string {
    return callHelper('text', 'word_limiter', value, toInt(limit));
  }

  static local_number(value: Value, type: Value = 'decimal', precision: Value = 4, locale: Value = null): string {
    return callHelper(
      'number',
      'format_number',
      float(value),
      toInt(precision),
      locale,
      arr({ type: NUMBER_STYLES.indexOf(str(type)) + 1 }),
    );
  }

  static local_currency(value: Value, currency: Value, locale: Value = null, fraction: Value = null): string {
    return callHelper(
      'number',
      'format_number',
      float(value),
      2,
      locale,
      arr({ type: 2, currency, fraction: fraction ?? 0 }),
    );
  }

  static nl2br(value: Value): string {
    return serviceNow('typography').nl2brExceptPre(value);
  }

  static prose(value: Value): string {
    return serviceNow('typography').autoTypography(value);
  }

  static round(value: Value, precision: Value = 2, type: Value = 'common'): Mixed {
    const [digits, kind] = is_numeric(precision) ? [toInt(precision), type] : [2, precision];
    if (kind === 'ceil' || kind === 'floor') return Math[kind](float(value));
    return kind === 'common' ? round(float(value), digits) : value;
  }

  static {
    describe(this, { name: 'CodeIgniter\\View\\Filters' });
  }
}

function mailLink(name: string, params: Value): string {
  return callHelper('url', name, ...['email', 'title', 'attributes'].map((key) => peek(params, key) ?? ''));
}

/** The parser's stock plugins: `{+ current_url +}`. */
export class ViewPlugins {
  static currentURL(): string {
    return callHelper('url', 'current_url');
  }

  static previousURL(): string {
    return callHelper('url', 'previous_url');
  }

  static mailto(params: Value = []): string {
    return mailLink('mailto', params);
  }

  static safeMailto(params: Value = []): string {
    return mailLink('safe_mailto', params);
  }

  static lang(params: Value = []): string {
    const args = toArray(params);
    return lang(args.shift(), args);
  }

  static validationErrors(params: Value = []): MaybePromise<string> {
    return bool(params)
      ? serviceNow('validation').showError(get(params, 'field'))
      : serviceNow('validation').listErrors();
  }

  static route(params: Value = []): string | false {
    const [name, ...values] = listOf(params);
    return route_to(name, ...values);
  }

  static siteURL(params: Value = []): string {
    return callHelper('url', 'site_url', ...listOf(params));
  }

  static cspScriptNonce(): string {
    return csp_script_nonce();
  }

  static cspStyleNonce(): string {
    return csp_style_nonce();
  }

  static {
    describe(this, { name: 'CodeIgniter\\View\\Plugins' });
  }
}
