import {
  Exception,
  IteratorAggregate,
  clone,
  classOf,
  describe,
  generator,
  keyed,
  phpAtLeast,
} from '../../../../core.js';
import { instantiate, raise, toInt, type Mixed, type PhpGenerator, type Value } from '../../../../core.js';
import { Instant } from '../instant.js';
import { parseDate } from '../parsing/free-text.js';
import { resolve } from '../parsing/reading.js';
import { shifted } from '../shifts.js';
import { UTC } from '../zones.js';
import { DateBase, dateObject } from './date-base.js';
import { DateTime, DateTimeImmutable } from './date-time.js';
import { DateInterval, parseDuration, setSpan, spanOf } from './interval.js';
import { DateMalformedPeriodStringException, heldBy, refuse } from './state.js';

function copyOfDate(date: DateBase): DateBase {
  return dateObject(classOf(date), heldBy(date));
}

/** `R4/2012-07-01T00:00:00Z/P7D` */
function isoPeriod(text: string, cls: typeof DateTime | typeof DateTimeImmutable): [DateBase, DateInterval, number] {
  const [, count, start = '', duration = ''] = /^R(\d+)\/([^/]+)Z\/(P.+)$/.exec(text) ?? [];
  const [reading, span] = [parseDate(start), parseDuration(duration)];
  if (reading.errors.length || !span) {
    refuse(DateMalformedPeriodStringException, `DatePeriod::__construct(): Unknown or bad format (${text})`);
  }
  return [
    dateObject<DateBase>(cls, resolve(reading, new Instant(0, 0, UTC))),
    setSpan(new DateInterval(), span),
    Number(count),
  ];
}

export class DatePeriod {
  static readonly EXCLUDE_START_DATE: number = 1;
  static readonly INCLUDE_END_DATE: number = 2;

  start: Mixed = null;
  current: Mixed = null;
  end: Mixed = null;
  interval: Mixed = null;
  recurrences: number = 0;
  include_start_date: boolean = true;
  include_end_date: boolean = false;

  __construct(start: Value, interval: Value = null, end: Value = null, options: Value = 0): void {
    if (typeof start === 'string')
      return DatePeriod.prototype.__construct.call(this, ...isoPeriod(start, DateTime), interval);
    if (!(start instanceof DateBase && interval instanceof DateInterval)) {
      raise(
        Exception,
        'DatePeriod::__construct() accepts (DateTimeInterface, DateInterval, int [, int]), or (DateTimeInterface, DateInterval, DateTime [, int]), or (string [, int]) as arguments',
      );
    }
    const count = end instanceof DateBase ? 0 : toInt(end);
    if (count < 1 && !(end instanceof DateBase))
      raise(Exception, 'DatePeriod::__construct(): Recurrence count must be greater than 0');
    this.start = copyOfDate(start);
    this.end = end instanceof DateBase ? dateObject(classOf(start), heldBy(end)) : null;
    this.interval = clone(interval);
    this.include_start_date = !(toInt(options) & DatePeriod.EXCLUDE_START_DATE);
    this.include_end_date = phpAtLeast(8, 2) && (toInt(options) & DatePeriod.INCLUDE_END_DATE) !== 0;
    this.recurrences = count + +this.include_start_date + +this.include_end_date;
  }

  /** @since 8.3 */
  static createFromISO8601String(specification: Value, options: Value = 0): Mixed {
    const made = instantiate(this);
    DatePeriod.prototype.__construct.call(made, ...isoPeriod(String(specification), DateTimeImmutable), options);
    return made;
  }

  getStartDate(): Mixed {
    return copyOfDate(this.start);
  }

  getEndDate(): Mixed {
    return this.end && copyOfDate(this.end);
  }

  getDateInterval(): DateInterval {
    return clone(this.interval);
  }

  /** How often it repeats, or `null` if it runs to a date. */
  getRecurrences(): number | null {
    return this.recurrences - +this.include_start_date - +this.include_end_date || null;
  }

  getIterator(): PhpGenerator {
    return generator(this, function* (this: DatePeriod) {
      const [span, first] = [spanOf(this.interval), this.include_start_date ? 0 : 1];
      const cls = this.start instanceof DateTime ? DateTime : DateTimeImmutable;
      let at = heldBy<Instant>(this.start);
      for (
        let index = 0;
        this.end ? at.compare(heldBy(this.end)) < +this.include_end_date : index < this.recurrences + first;
        index++
      ) {
        if (index >= first) yield keyed(index - first, dateObject<DateBase>(cls, at));
        at = shifted(at, at.microsecond, at.zone, span, at.period);
      }
    });
  }

  static {
    describe(this, { implements: [IteratorAggregate] });
  }
}
