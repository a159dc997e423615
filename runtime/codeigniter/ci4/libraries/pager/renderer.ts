import { PhpArray, arr, clone, describe, get, peek, str, toInt, type Mixed, type Value } from '../../../../php/core.js';
import { flags } from '../../../versions.js';
import { URI } from '../../uri/uri.js';

/** Changes an address to that of a page. */
export function atPage(uri: URI, page: Value, segment: number, selector: string): URI {
  return segment ? uri.setSegment(segment, page) : uri.addQuery(selector, page);
}

export function spelledByParts(uri: URI): string {
  return URI.createURIString(uri.getScheme(), uri.getAuthority(), uri.getPath(), uri.getQuery(), uri.getFragment());
}

export function linkTo(uri: URI): string {
  return flags().pagerLinksByParts ? spelledByParts(uri) : str(uri);
}

/** What a pager's template is given. `first` and `last` bound the links that it shows. */
export class PagerRenderer {
  protected first: number = 1;
  protected last: number = 1;
  protected current: number = 1;
  protected total: Mixed = null;
  protected pageCount: number = 1;
  protected uri: Mixed = null;
  protected segment: number = 0;
  protected pageSelector: string = 'page';
  protected perPage: Mixed = null;

  __construct(details: Value): void {
    this.last = this.pageCount = get(details, 'pageCount');
    [this.current, this.total, this.uri] = ['currentPage', 'total', 'uri'].map((name) => get(details, name));
    this.segment = peek(details, 'segment') ?? 0;
    this.pageSelector = peek(details, 'pageSelector') ?? 'page';
    this.perPage = peek(details, 'perPage');
  }

  #link(page: number): string {
    return linkTo(atPage(clone(this.uri), page, this.segment, this.pageSelector));
  }

  /** Shows this many pages on either side of the current one. */
  setSurroundCount(count: Value = null): this {
    if (count === null) return this;
    this.first = Math.max(this.current - toInt(count), 1);
    this.last = Math.min(this.current + toInt(count), this.pageCount);
    return this;
  }

  /** The `uri`, `title` and `active` of each page that is shown. */
  links(): PhpArray {
    const pages = Array.from({ length: this.last - this.first + 1 }, (_, at) => this.first + at);
    return PhpArray.list(
      pages.map((page) => arr({ uri: this.#link(page), title: page, active: page === this.current })),
    );
  }

  /** Whether there are pages before those that are shown. */
  hasPrevious(): boolean {
    return this.first > 1;
  }

  getPrevious(): string | null {
    return this.hasPrevious() ? this.#link(this.first - 1) : null;
  }

  /** Whether there are pages after those that are shown. */
  hasNext(): boolean {
    return this.pageCount > this.last;
  }

  getNext(): string | null {
    return this.hasNext() ? this.#link(this.last + 1) : null;
  }

  hasPreviousPage(): boolean {
    return this.current > 1;
  }

  getPreviousPage(): string | null {
    return this.hasPreviousPage() ? this.#link(this.current - 1) : null;
  }

  hasNextPage(): boolean {
    return this.current < this.last;
  }

  getNextPage(): string | null {
    return this.hasNextPage() ? this.#link(this.current + 1) : null;
  }

  getFirst(): string {
    return this.#link(1);
  }

  getLast(): string {
    return this.#link(this.pageCount);
  }

  getCurrent(): string {
    return this.#link(this.current);
  }

  getFirstPageNumber(): number {
    return this.first;
  }

  getCurrentPageNumber(): number {
    return this.current;
  }

  getLastPageNumber(): number {
    return this.last;
  }

  getPreviousPageNumber(): number | null {
    return this.current === 1 ? null : this.current - 1;
  }

  getNextPageNumber(): number | null {
    return this.current === this.pageCount ? null : this.current + 1;
  }

  getPageCount(): number {
    return this.pageCount;
  }

  getTotal(): number | null {
    return this.total;
  }

  getPerPage(): number | null {
    return this.perPage;
  }

  /** The number of this page's first item. */
  getPerPageStart(): number | null {
    return this.total === null || this.perPage === null ? null : this.perPage * (this.current - 1) + 1;
  }

  getPerPageEnd(): number | null {
    if (this.getPerPageStart() === null) return null;
    return this.current === this.pageCount ? this.total : this.perPage * this.current;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Pager\\PagerRenderer' });
  }
}
