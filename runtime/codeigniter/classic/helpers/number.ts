import { after, float, str, type MaybePromise, type Value } from '../../../php/core.js';
import { number_format, round } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { get_instance } from '../core/registry.js';

const UNITS = ['kilobyte', 'megabyte', 'gigabyte', 'terabyte'];
/** What 1.6 took for a tenth of each unit. */
const TENTHS = [102, 104857, 107374182, 1099511627776];

/** A number of bytes in the largest unit that fits: `4.5 KB`. */
export function byte_format(num: Value, precision: Value = 1): MaybePromise<string> {
  const { lang } = get_instance();
  const { bytesRounded, coreFolder } = flags();
  const [bytes, decimals] = [float(num), coreFolder ? precision : 1];
  const unit = UNITS.findLastIndex((_, index) => bytes >= 1000 ** (index + 1));
  return after(lang.load('number'), () => {
    if (unit < 0) return `${number_format(bytes)} ${str(lang.line('bytes'))}`;
    const size = bytesRounded ? round(bytes / 1024 ** (unit + 1), decimals) : float(round(bytes / TENTHS[unit])) / 10;
    return `${number_format(size, decimals)} ${str(lang.line(`${UNITS[unit]}_abbr`))}`;
  });
}
