// ICU's rule-based formats. Node has no data for them, so only English is written here.
import { unsupported } from './errors.js';
import { languageTag } from './locale-ids.js';

const SMALL =
  'zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen'.split(
    ' ',
  );
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
const SCALES: readonly [number, string][] = [
  [1e15, 'quadrillion'],
  [1e12, 'trillion'],
  [1e9, 'billion'],
  [1e6, 'million'],
  [1e3, 'thousand'],
  [100, 'hundred'],
];

function cardinal(whole: number): string {
  if (whole < 20) return SMALL[whole];
  if (whole < 100) return TENS[Math.floor(whole / 10) - 2] + (whole % 10 ? `-${SMALL[whole % 10]}` : '');
  const [size, name] = SCALES.find(([scale]) => whole >= scale)!;
  return `${cardinal(Math.floor(whole / size))} ${name}${whole % size ? ` ${cardinal(whole % size)}` : ''}`;
}

export function inWords(locale: string, style: 'spellout' | 'ordinal' | 'duration', value: number): string {
  if (!languageTag(locale).startsWith('en')) unsupported(`The ${style} number format for "${locale}"`);
  const size = Math.abs(value);
  const whole = Math.round(size);
  if (style === 'ordinal') {
    const suffix = Math.floor(whole / 10) % 10 === 1 ? 'th' : (['th', 'st', 'nd', 'rd'][whole % 10] ?? 'th');
    return (value < 0 ? '−' : '') + whole.toLocaleString('en') + suffix;
  }
  if (style === 'duration') {
    const two = (part: number): string => `${Math.floor(part) % 60}`.padStart(2, '0');
    if (whole < 60) return `${whole} sec.`;
    return `${whole < 3600 ? Math.floor(whole / 60) : `${Math.floor(whole / 3600).toLocaleString('en')}:${two(whole / 60)}`}:${two(whole)}`;
  }
  const decimals = Array.from(`${size}`.split('.')[1] ?? '', (digit) => SMALL[+digit]).join(' ');
  return (value < 0 ? 'minus ' : '') + cardinal(Math.floor(size)) + (decimals && ` point ${decimals}`);
}
