import {
  PhpArray,
  arr,
  bool,
  caught,
  clone,
  coerce,
  describe,
  div,
  lt,
  peek,
  str,
  superglobals,
  toArray,
  toInt,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { array_flip, array_intersect_key } from '../../../../php/library/index.js';
import { BaseConfig } from '../../config/base-config.js';
import { FrameworkException } from '../../exceptions/framework.js';
import { HTTPException } from '../../exceptions/http.js';
import type { URI } from '../../uri/uri.js';
import { make } from '../../wiring/classes.js';
import { callHelper } from '../../wiring/helpers.js';
import { failure } from '../../wiring/messages.js';
import { PagerRenderer, atPage, linkTo } from './renderer.js';

export class PagerException extends FrameworkException {
  static forInvalidTemplate(template: Value = null): PagerException {
    return failure(this, 'Pager.invalidTemplate', [template]);
  }

  static forInvalidPaginationGroup(group: Value = null): PagerException {
    return failure(this, 'Pager.invalidPaginationGroup', [group]);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Pager\\Exceptions\\PagerException' });
  }
}

export class PagerConfig extends BaseConfig {
  templates: Mixed = PhpArray.fromEntries(
    ['default_full', 'default_simple', 'default_head'].map((name) => [name, `CodeIgniter\\Pager\\Views\\${name}`]),
  );
  perPage: Mixed = 20;

  static {
    describe(this, { name: 'Config\\Pager' });
  }
}

export interface PagerInterface extends Pager {}
export abstract class PagerInterface {
  static {
    describe(this, { name: 'CodeIgniter\\Pager\\PagerInterface', kind: 'interface' });
  }
}

/** Knows the page and the totals of each paginated list, or group, and makes its links. */
export class Pager {
  protected groups: PhpArray = new PhpArray();
  protected segment: PhpArray = new PhpArray();
  protected config: Mixed = null;
  protected view: Mixed = null;
  protected $only: Mixed = null;

  __construct(config: Mixed, view: Mixed): void {
    [this.config, this.view] = [config, view];
  }

  #group(group: Value, perPage: Value = null): PhpArray {
    this.ensureGroup(group, perPage);
    return this.groups.at(group);
  }

  protected ensureGroup(group: Value, perPage: Value = null): void {
    if (this.groups.has(group)) return;
    const here = (): URI => clone(callHelper('url', 'current_url', true));
    const pageSelector = group === 'default' ? 'page' : `page_${str(group)}`;
    const uri = superglobals._GET.size ? here().setQueryArray(superglobals._GET.copy()) : here();
    this.groups.set(
      group,
      arr({
        currentUri: here(),
        uri,
        hasMore: false,
        total: null,
        perPage: perPage ?? this.config.perPage,
        pageCount: 1,
        pageSelector,
      }),
    );
    this.calculateCurrentPage(group);
  }

  protected calculateCurrentPage(group: Value): void {
    const state = this.groups.at(group);
    let page = 1;
    if (!this.segment.has(group)) page = Math.max(toInt(superglobals._GET.get(state.get('pageSelector'))), 1);
    else {
      try {
        page = toInt(state.get('currentUri').setSilent(false).getSegment(this.segment.get(group)));
      } catch (error) {
        caught(error, HTTPException);
      }
    }
    state.set('currentPage', page);
  }

  /** Links to the pages around this one, in a template of `Config\Pager`. */
  links(group: Value = 'default', template: Value = 'default_full'): MaybePromise<string> {
    this.ensureGroup(group);
    return this.displayLinks(group, template);
  }

  /** Links to the page before and the page after. */
  simpleLinks(group: Value = 'default', template: Value = 'default_simple'): MaybePromise<string> {
    return this.links(group, template);
  }

  /** Links for a list that no model paginated. */
  makeLinks(
    page: Value,
    perPage: Value,
    total: Value,
    template: Value = 'default_full',
    segment: Value = 0,
    group: Value = 'default',
  ): MaybePromise<string> {
    const name = str(group) || 'default';
    return this.store(name, page, perPage ?? this.config.perPage, total, segment).displayLinks(name, template);
  }

  protected displayLinks(group: Value, template: Value): MaybePromise<string> {
    const file = peek(this.config.templates, template);
    if (file === null) throw PagerException.forInvalidTemplate(template);
    return this.view.setVar('pager', make(PagerRenderer, this.getDetails(group))).render(file);
  }

  store(group: Value, page: Value, perPage: Value, total: Value, segment: Value = 0): this {
    if (toInt(segment)) this.setSegment(segment, group);
    const [state, size] = [this.#group(group, perPage), toInt(perPage ?? this.config.perPage)];
    const wanted = toInt(segment) > 0 && state.get('currentPage') > 0 ? state.get('currentPage') : toInt(page);
    const pageCount = Math.ceil(div(toInt(total), size));
    state
      .set('currentPage', Math.min(wanted, pageCount))
      .set('perPage', size)
      .set('total', toInt(total))
      .set('pageCount', pageCount);
    return this;
  }

  /** Takes the page's number from a segment of the path rather than from the query. */
  setSegment(number: Value, group: Value = 'default'): this {
    this.segment.set(group, toInt(number));
    this.ensureGroup(group);
    this.calculateCurrentPage(group);
    return this;
  }

  setPath(path: Value, group: Value = 'default'): this {
    this.#group(group).get('uri').setPath(path);
    return this;
  }

  /** Keeps only these variables of the query in the links. */
  only(queries: Value): this {
    this.$only = toArray(queries);
    return this;
  }

  getTotal(group: Value = 'default'): number {
    return coerce(this.#group(group).get('total'), 'int', 'CodeIgniter\\Pager\\Pager::getTotal(): Return value');
  }

  getPageCount(group: Value = 'default'): number {
    return this.#group(group).get('pageCount');
  }

  getPerPage(group: Value = 'default'): number {
    return toInt(this.#group(group).get('perPage'));
  }

  getCurrentPage(group: Value = 'default'): number {
    return this.#group(group).get('currentPage') || 1;
  }

  getFirstPage(group: Value = 'default'): number {
    this.ensureGroup(group);
    return 1;
  }

  getLastPage(group: Value = 'default'): number | null {
    return this.#group(group).get('total') === null ? null : this.getPageCount(group);
  }

  hasMore(group: Value = 'default'): boolean {
    const state = this.#group(group);
    return lt(state.get('currentPage') * this.getPerPage(group), state.get('total'));
  }

  getPageURI(page: Value = null, group: Value = 'default', returnObject: Value = false): Mixed {
    const [state, segment] = [this.#group(group), toInt(this.segment.get(group))];
    const uri = atPage(state.get('uri'), page, segment, state.get('pageSelector'));
    if (this.$only !== null) {
      const query = array_intersect_key(superglobals._GET, array_flip(this.$only));
      uri.setQueryArray(segment ? query : query.set(state.get('pageSelector'), page));
    }
    return bool(returnObject) ? uri : linkTo(uri);
  }

  getNextPageURI(group: Value = 'default', returnObject: Value = false): Mixed {
    const [last, page] = [this.getLastPage(group) ?? 0, this.getCurrentPage(group)];
    return last === page ? null : this.getPageURI(last > page ? page + 1 : null, group, returnObject);
  }

  getPreviousPageURI(group: Value = 'default', returnObject: Value = false): Mixed {
    const page = this.getCurrentPage(group);
    return page === 1 ? null : this.getPageURI(page > 1 ? page - 1 : null, group, returnObject);
  }

  getDetails(group: Value = 'default'): PhpArray {
    if (!this.groups.has(group)) throw PagerException.forInvalidPaginationGroup(group);
    const details = toArray(this.groups.get(group));
    return details
      .set('next', this.getNextPageURI(group))
      .set('previous', this.getPreviousPageURI(group))
      .set('segment', this.segment.get(group) ?? 0);
  }

  static {
    describe(this, {
      name: 'CodeIgniter\\Pager\\Pager',
      implements: [PagerInterface],
      protected: ['groups', 'segment', 'config', 'view', '$only'],
    });
  }
}
