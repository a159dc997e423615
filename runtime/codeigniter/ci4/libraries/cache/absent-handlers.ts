// Stores that need a PHP extension. The stock `Config\Cache` names them all, so the app's copies would be converted,
// and their calls reported, in every app.
import { describe, internalBase } from '../../../../php/core.js';
import { DummyCacheHandler } from './handler.js';

class AbsentHandler extends DummyCacheHandler {
  static readonly [internalBase]: boolean = true;

  override isSupported(): boolean {
    return false;
  }
}

export class ApcuCacheHandler extends AbsentHandler {
  static {
    describe(this, { name: 'CodeIgniter\\Cache\\Handlers\\ApcuHandler' });
  }
}

export class WincacheCacheHandler extends AbsentHandler {
  static {
    describe(this, { name: 'CodeIgniter\\Cache\\Handlers\\WincacheHandler' });
  }
}
