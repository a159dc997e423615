// The helpers' English, for an app whose system folder lacks the language files.
import { PhpArray, type PhpModule, type Scope } from '../../../php/core.js';
import { flags } from '../../versions.js';

const HALF_HOUR_ZONES = [
  -12, -11, -10, -9.5, -9, -8, -7, -6, -5, -4.5, -4, -3.5, -3, -2, -1, 0, 1, 2, 3, 3.5, 4, 4.5, 5, 5.5, 5.75, 6, 6.5, 7,
  8, 8.75, 9, 9.5, 10, 10.5, 11, 11.5, 12, 12.75, 13, 14,
];
/** Before 1.7 the half-hour zones were an hour out, and so out of order. */
const EARLY_ZONES = [
  -12, -11, -10, -9, -8, -7, -6, -5, -4, -2.5, -3, -2, -1, 0, 1, 2, 3, 2.5, 4, 3.5, 5, 4.5, 6, 7, 8, 9, 8.5, 10, 11, 12,
];

/** Hours ahead of Greenwich, by codes such as `UM35` and `UP2`. */
export function zoneOffsets(): PhpArray {
  const code = (hours: number): string =>
    hours ? `U${hours < 0 ? 'M' : 'P'}${`${Math.abs(hours)}`.replace('.', '')}` : 'UTC';
  return PhpArray.fromEntries(
    (flags().dateHalfHourZones ? HALF_HOUR_ZONES : EARLY_ZONES).map((hours) => [code(hours), hours]),
  );
}

function dateLines(): PhpArray {
  const lines = new PhpArray();
  for (const unit of ['Year', 'Month', 'Week', 'Day', 'Hour', 'Minute', 'Second']) {
    lines.set(`date_${unit.toLowerCase()}`, unit).set(`date_${unit.toLowerCase()}s`, `${unit}s`);
  }
  for (const [code, hours] of zoneOffsets()) {
    const clock = `${Math.floor(Math.abs(hours))}:${`${(Math.abs(hours) % 1) * 60}`.padStart(2, '0')}`;
    lines.set(code, hours ? `(UTC ${hours < 0 ? '-' : '+'}${clock})` : '(UTC)');
  }
  return lines;
}

function numberLines(): PhpArray {
  const units = ['terabyte', 'gigabyte', 'megabyte', 'kilobyte'];
  return PhpArray.fromEntries(units.map((unit) => [`${unit}_abbr`, `${unit[0].toUpperCase()}B`])).set('bytes', 'Bytes');
}

export function helperLanguageFiles(): Record<string, () => PhpModule> {
  const file = (lines: () => PhpArray) => (): PhpModule => ({
    default: (scope: Scope): void => void (scope.lang = lines()),
  });
  return { 'language/english/date_lang.php': file(dateLines), 'language/english/number_lang.php': file(numberLines) };
}
