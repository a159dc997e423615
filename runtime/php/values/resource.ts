import { perRequest } from '../request/context.js';

const counter = perRequest(() => ({ last: 1 }));

/** What `fopen` and its like return. */
export class Resource {
  readonly id: number = ++counter().last;
  closed: boolean = false;

  constructor(readonly kind: string) {}

  toString(): string {
    return String(this.id);
  }
}
