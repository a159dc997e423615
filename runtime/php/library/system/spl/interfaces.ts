import { PhpIterator, describe, type Mixed } from '../../../core.js';

export abstract class OuterIterator {
  abstract getInnerIterator(): Mixed;

  static {
    describe(this, { kind: 'interface', implements: [PhpIterator] });
  }
}

export abstract class RecursiveIterator {
  abstract hasChildren(): Mixed;
  abstract getChildren(): Mixed;

  static {
    describe(this, { kind: 'interface', implements: [PhpIterator] });
  }
}

export abstract class SeekableIterator {
  abstract seek(offset: Mixed): Mixed;

  static {
    describe(this, { kind: 'interface', implements: [PhpIterator] });
  }
}

export abstract class SplObserver {
  abstract update(subject: Mixed): Mixed;

  static {
    describe(this, { kind: 'interface' });
  }
}

export abstract class SplSubject {
  abstract attach(observer: Mixed): Mixed;
  abstract detach(observer: Mixed): Mixed;
  abstract notify(): Mixed;

  static {
    describe(this, { kind: 'interface' });
  }
}
