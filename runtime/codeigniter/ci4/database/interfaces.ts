import { describe } from '../../../php/core.js';

export abstract class ConnectionInterface {
  static {
    describe(this, { name: 'CodeIgniter\\Database\\ConnectionInterface', kind: 'interface' });
  }
}

export abstract class ResultInterface {
  static {
    describe(this, { name: 'CodeIgniter\\Database\\ResultInterface', kind: 'interface' });
  }
}

export abstract class QueryInterface {
  static {
    describe(this, { name: 'CodeIgniter\\Database\\QueryInterface', kind: 'interface' });
  }
}

export abstract class PreparedQueryInterface {
  static {
    describe(this, { name: 'CodeIgniter\\Database\\PreparedQueryInterface', kind: 'interface' });
  }
}
