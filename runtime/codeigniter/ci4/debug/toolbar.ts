// The debug toolbar is not carried over. These let the stock `Config/Events.php`, which mentions it, run.
import { describe, type Value } from '../../../php/core.js';
import { PageNotFoundException } from '../exceptions/framework.js';

export class Toolbar {
  prepare(): void {}

  respond(): void {}

  static {
    describe(this, { name: 'CodeIgniter\\Debug\\Toolbar' });
  }
}

export class DatabaseCollector {
  static collect(_query: Value): void {}

  static {
    describe(this, { name: 'CodeIgniter\\Debug\\Toolbar\\Collectors\\Database' });
  }
}

export class HotReloader {
  run(): never {
    throw PageNotFoundException.forPageNotFound(
      'Hot reloading is part of the debug toolbar, which was not carried over.',
    );
  }

  static {
    describe(this, { name: 'CodeIgniter\\HotReloader\\HotReloader' });
  }
}

/** The base of a package's tab in the toolbar. Nothing shows it. */
export class BaseCollector {
  static {
    describe(this, { name: 'CodeIgniter\\Debug\\Toolbar\\Collectors\\BaseCollector' });
  }
}

/** The stock `Config\Kint` names these. */
export class KintRenderer {
  static readonly SORT_NONE: number = 0;
  static readonly SORT_VISIBILITY: number = 1;
  static readonly SORT_FULL: number = 2;

  static {
    describe(this, { name: 'Kint\\Renderer\\Renderer' });
  }
}

export class KintAbstractRenderer extends KintRenderer {
  static {
    describe(this, { name: 'Kint\\Renderer\\AbstractRenderer' });
  }
}
