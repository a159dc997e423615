export { gettimeofday, hrtime, microtime, time } from './clock.js';
export { DateTimeInterface } from './classes/date-interface.js';
export { DateTime, DateTimeImmutable } from './classes/date-time.js';
export { DateInterval } from './classes/interval.js';
export { DatePeriod } from './classes/period.js';
export {
  DateException,
  DateInvalidOperationException,
  DateInvalidTimeZoneException,
  DateMalformedIntervalStringException,
  DateMalformedPeriodStringException,
  DateMalformedStringException,
} from './classes/state.js';
export { DateTimeZone } from './classes/time-zone.js';
export * from './constants.js';
export {
  checkdate,
  date,
  date_default_timezone_get,
  date_default_timezone_set,
  getdate,
  gmdate,
  gmmktime,
  idate,
  localtime,
  mktime,
  strtotime,
} from './functions.js';
export * from './procedural.js';
export * from './strftime.js';
export * from './zone-guesses.js';
