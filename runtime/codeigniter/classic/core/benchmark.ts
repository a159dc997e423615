import { PhpArray, float, type MaybePromise, type Value } from '../../../php/core.js';
import { number_format } from '../../../php/library/index.js';
import { clock } from '../../clock.js';

/** Named points in time. */
export class CI_Benchmark {
  marker: PhpArray = new PhpArray();

  __construct(): MaybePromise<void> {}

  /** Notes the present moment under a name. */
  mark(name: Value): void {
    this.marker.set(name, clock());
  }

  /** The seconds between two marks. With none, a placeholder that the output class fills in. */
  elapsed_time(point1: Value = '', point2: Value = '', decimals: Value = 4): string {
    if (point1 === '') return '{elapsed_time}';
    if (this.marker.get(point1) === null) return '';
    if (this.marker.get(point2) === null) this.marker.set(point2, clock());
    return number_format(float(this.marker.get(point2)) - float(this.marker.get(point1)), decimals);
  }

  /** A placeholder that the output class fills in. */
  memory_usage(): string {
    return '{memory_usage}';
  }
}
