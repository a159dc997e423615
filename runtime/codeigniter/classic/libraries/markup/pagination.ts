import {
  PhpArray,
  bool,
  entries,
  eq,
  findConstant,
  float,
  isArray,
  str,
  toArray,
  toInt,
} from '../../../../php/core.js';
import type { Mixed, Value } from '../../../../php/core.js';
import { http_build_query, is_numeric, rtrim, str_replace, trim } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { loadLanguageAtOnce } from '../../core/at-once.js';
import { applyPreferences } from '../preferences.js';
import { get_instance, logLoaded, show_error } from '../services.js';

type Role = 'first' | 'prev' | 'num' | 'next' | 'last';

/** The opening `<a>` of a link to `page`, whose number in an address is `offset`. */
type Anchor = (role: Role, page: number, offset: number) => string;

const SINCE_2_0 = ['prefix', 'suffix', 'first_url', 'display_pages', 'anchor_class'];

function spaced(markup: string = ''): string {
  return flags().paginationStyle === 'attributes' ? markup : `&nbsp;${markup}`;
}

/** Makes the links to the pages of a long list. */
export class CI_Pagination {
  base_url: Mixed = '';
  prefix: Mixed = '';
  suffix: Mixed = '';
  total_rows: Mixed = 0;
  num_links: Mixed = 2;
  per_page: Mixed = 10;
  cur_page: Mixed = 0;
  use_page_numbers: Mixed = false;
  first_link: Mixed = '&lsaquo; First';
  next_link: Mixed = '&gt;';
  prev_link: Mixed = '&lt;';
  last_link: Mixed = 'Last &rsaquo;';
  uri_segment: Mixed = flags().paginationStyle === 'attributes' ? 0 : 3;
  full_tag_open: Mixed = '';
  full_tag_close: Mixed = '';
  first_tag_open: Mixed = '';
  first_tag_close: Mixed = spaced();
  last_tag_open: Mixed = spaced();
  last_tag_close: Mixed = '';
  first_url: Mixed = '';
  cur_tag_open: Mixed = spaced(flags().paginationBoldCurrent ? '<b>' : '<strong>');
  cur_tag_close: Mixed = flags().paginationBoldCurrent ? '</b>' : '</strong>';
  next_tag_open: Mixed = spaced();
  next_tag_close: Mixed = spaced();
  prev_tag_open: Mixed = spaced();
  prev_tag_close: Mixed = '';
  num_tag_open: Mixed = spaced();
  num_tag_close: Mixed = '';
  page_query_string: Mixed = false;
  query_string_segment: Mixed = 'per_page';
  display_pages: Mixed = true;
  anchor_class: Mixed = '';
  _attributes: string = '';
  _link_types: PhpArray = new PhpArray();
  reuse_query_string: Mixed = false;
  use_global_url_suffix: Mixed = false;
  data_page_attr: Mixed = 'data-ci-pagination-page';
  CI: Mixed = get_instance();

  __construct(params: Value = []): void {
    const settings = toArray(params);
    if (flags().paginationStyle === 'attributes') {
      loadLanguageAtOnce('pagination');
      for (const link of ['first_link', 'next_link', 'prev_link', 'last_link'] as const) {
        const line = this.CI.lang.line(`pagination_${link}`);
        if (line !== false) this[link] = line;
      }
      this.initialize(
        flags().paginationRelByDefault ? settings.set('attributes', settings.get('attributes') ?? []) : settings,
      );
    } else {
      if (settings.size) this.initialize(settings);
      // Only the constructor does this, so a class that is given to `initialize` is printed bare.
      if (!eq(this.anchor_class, '')) this.anchor_class = `class="${str(this.anchor_class)}" `;
    }
    logLoaded('Pagination');
  }

  CI_Pagination(params: Value = []): void {
    CI_Pagination.prototype.__construct.call(this, params);
  }

  /** Sets preferences. */
  initialize(params: Value = []): this {
    const { paginationStyle, paginationOptions, paginationKeepsAttributes } = flags();
    const settings = toArray(params);
    if (paginationOptions === 'basic') for (const name of SINCE_2_0) settings.delete(name);
    if (paginationOptions !== 'pageNumbers') settings.delete('use_page_numbers');
    applyPreferences(this, settings, paginationStyle === 'attributes' ? 'declared' : 'set');
    if (paginationStyle !== 'attributes') return this;
    const attributes =
      settings.get('attributes') ?? (paginationKeepsAttributes || !flags().paginationRelByDefault ? null : []);
    if (isArray(attributes)) this._parse_attributes(attributes);
    if (this.CI.config.item('enable_query_strings') === true) this.page_query_string = true;
    if (this.use_global_url_suffix === true) this.suffix = this.CI.config.item('url_suffix');
    return this;
  }

  /** The links, or `''` when everything fits on one page. */
  create_links(): string {
    if (eq(this.total_rows, 0) || eq(this.per_page, 0) || !float(this.total_rows)) return '';
    const size = float(this.per_page);
    const pages = Math.ceil(float(this.total_rows) / size);
    if (pages === 1) return '';
    const style = flags().paginationStyle;
    this.num_links = toInt(this.num_links);
    if (style === 'attributes' && this.num_links < 0) show_error('Your number of links must be a non-negative number.');
    if (style === 'spaced' && this.num_links < 1) show_error('Your number of links must be a positive number.');
    const anchor = style === 'attributes' ? this.#anchorWithAttributes() : this.#plainAnchor();
    let offset = style === 'attributes' ? this.#requestedDigits() : this.#requestedLoosely();
    if (bool(this.use_page_numbers)) offset = Math.min(offset || 1, pages);
    else if (offset > float(this.total_rows) && flags().paginationClampsOffset) offset = (pages - 1) * size;
    this.cur_page = bool(this.use_page_numbers) ? offset : Math.floor(offset / size + 1);
    const links = this.#links(pages, offset, anchor).replace(
      style === 'attributes' ? /([^:"])\/\/+/g : /([^:])\/\/+/g,
      '$1/',
    );
    return str(this.full_tag_open) + links + str(this.full_tag_close);
  }

  #links(pages: number, offset: number, anchor: Anchor): string {
    const [page, reach, size]: number[] = [this.cur_page, this.num_links, float(this.per_page)];
    const numbered = bool(this.use_page_numbers);
    const { paginationBoldCurrent, paginationStyle } = flags();
    const offsetOf = (target: number): number => (numbered ? target : (target - 1) * size);
    const link = (role: Role, target: number, label: Value, at: number = offsetOf(target)): string =>
      label === false && flags().paginationOptions !== 'basic'
        ? ''
        : `${str(this[`${role}_tag_open`])}${anchor(role, target, at)}${str(label)}</a>${str(this[`${role}_tag_close`])}`;
    let markup = '';
    if (page > (paginationBoldCurrent ? reach : Math.max(reach, 1) + 1)) markup += link('first', 1, this.first_link);
    if (paginationStyle === 'segment' ? page >= reach : page !== 1)
      markup += link('prev', page - 1, this.prev_link, offset - (numbered ? 1 : size));
    if (this.display_pages !== false) {
      for (let target = Math.max(page - reach, 1); target <= Math.min(page + reach, pages); target++) {
        markup +=
          target === page ? str(this.cur_tag_open) + page + str(this.cur_tag_close) : link('num', target, target);
      }
    }
    if (page < pages) markup += link('next', page + 1, this.next_link);
    if (page + Math.max(reach, 1) < pages) markup += link('last', pages, this.last_link);
    return markup;
  }

  #usesQuery(): boolean {
    if (flags().paginationStyle === 'segment') return false;
    return this.page_query_string === true || this.CI.config.item('enable_query_strings') === true;
  }

  #requestedLoosely(): number {
    const asked = this.#usesQuery()
      ? this.CI.input.get(this.query_string_segment)
      : this.CI.uri.segment(this.uri_segment);
    if (!eq(asked, bool(this.use_page_numbers) ? 1 : 0)) return toInt(asked);
    return is_numeric(this.cur_page) ? float(this.cur_page) : 0;
  }

  #requestedDigits(): number {
    const { input, uri } = this.CI;
    let asked: Value = str(this.cur_page);
    if (this.page_query_string === true) asked = input.get(this.query_string_segment);
    else if (!bool(this.cur_page)) {
      if (this.uri_segment === 0) this.uri_segment = toArray(uri.segment_array()).size;
      asked = str_replace([this.prefix, this.suffix], '', str(uri.segment(this.uri_segment)));
    }
    return typeof asked === 'string' && /^\d+$/.test(asked) ? toInt(asked) : 0;
  }

  #plainAnchor(): Anchor {
    const joint = flags().paginationAmpConstant ? (findConstant('AMP') ?? 'AMP') : '&amp;';
    // The address is changed for good, so a second call adds the parameter again.
    this.base_url = this.#usesQuery()
      ? `${rtrim(str(this.base_url))}${joint}${str(this.query_string_segment)}=`
      : `${rtrim(str(this.base_url), '/')}/`;
    const start = eq(this.first_url, '') ? this.base_url : str(this.first_url);
    return (role: Role, page: number, offset: number): string => {
      const isStart = role === 'prev' ? offset === 0 : page === 1 && role !== 'next';
      const href = isStart ? start : this.base_url + str(this.prefix) + str(offset) + str(this.suffix);
      return `<a ${str(this.anchor_class)}href="${href}">`;
    };
  }

  #anchorWithAttributes(): Anchor {
    const kept = this.reuse_query_string === true ? toArray(this.CI.input.get()) : new PhpArray();
    for (const name of ['c', 'm', this.query_string_segment]) kept.delete(name);
    let base = trim(str(this.base_url));
    const separator = base.includes('?') ? '&amp;' : '?';
    const query = kept.size ? separator + http_build_query(kept) : '';
    if (this.page_query_string !== true && this.reuse_query_string === true) [base] = base.split('?');
    const start = this.first_url === '' ? base + query : str(this.first_url);
    if (this.page_query_string === true) base += separator + http_build_query(kept.set(this.query_string_segment, ''));
    else {
      if (query) this.suffix = str(this.suffix) + query;
      base = `${rtrim(base, '/')}/`;
    }
    return (role: Role, page: number, offset: number): string => {
      const isStart = offset === (bool(this.use_page_numbers) ? 1 : 0);
      const href = isStart ? start : base + str(this.prefix) + str(offset) + str(this.suffix);
      const byOffset = flags().paginationDataIsOffset;
      const kind = role === 'prev' || role === 'next' ? role : (isStart || (byOffset && role === 'num')) && 'start';
      const data = `${str(this.data_page_attr)}="${byOffset && role !== 'first' ? offset : page}"`;
      return `<a href="${href}"${this._attributes} ${data}${kind ? this._attr_rel(kind) : ''}>`;
    };
  }

  _parse_attributes(attributes: Value): void {
    const rest = toArray(attributes);
    this._link_types = toArray(bool(rest.get('rel') ?? true) ? { start: 'start', prev: 'prev', next: 'next' } : []);
    rest.delete('rel');
    this._attributes = [...entries(rest)].map(([name, value]) => ` ${name}="${str(value)}"`).join('');
  }

  /** Each kind of `rel` is given to one link only. */
  _attr_rel(type: Value): string {
    return this._link_types.delete(type) ? ` rel="${str(type)}"` : '';
  }
}
