import { instantiate, str, toInt, type Value } from '../../../core.js';
import { asciiSpelling } from '../charsets/latin-ascii.js';
import { unsupported } from './errors.js';

type Step = (text: string) => string;

const ROMAN = new Map(
  `аa бb вv гg дd еe жž зz иi йj кk лl мm нn оo пp рr сs тt уu фf хh цc чč шš щŝ ъʺ ыy ьʹ эé юû яâ ѐè ёë ђđ ѓǵ єê ѕẑ іí їí̈ јǰ љl̂ њn̂
ћć ќḱ ѝì ўŭ џd̂ ґg̀ αa βb γg δd εe ζz ηē θth ιi κk λl μm νn ξx οo πp ρr ςs̱ σs τt υy φph χch ψps ωō`
    .split(/\s/)
    .map((entry) => [entry[0], entry.slice(1)]),
);

function romanized(letter: string): string {
  const [base, ...marks] = ROMAN.has(letter.toLowerCase())
    ? letter.toLowerCase()
    : letter.toLowerCase().normalize('NFD');
  const roman = ((ROMAN.get(base) ?? unsupported(`Transliterating "${letter}" to Latin`)) + marks.join('')).normalize();
  return letter === letter.toLowerCase() ? roman : roman[0].toUpperCase() + roman.slice(1);
}

const toLatin: Step = (text) => text.replace(/[^\P{L}\p{Script=Latin}\p{Script=Common}]/gu, romanized);
const KEPT_SYMBOLS = '€£¥¢™•·µ¦†´←→≤≥≠₹';
const toAscii: Step = (text) =>
  text
    .normalize()
    .replace(/(?<=[\p{Script=Latin}\d])\p{Mn}+/gu, '')
    .replace(/[^\0-\x7f\p{Mn}]/gu, (each) =>
      KEPT_SYMBOLS.includes(each) ? each : ({ '—': '-', '×': '*' }[each] ?? asciiSpelling(each) ?? each),
    );

const STEPS = new Map<string, Step>([
  ['latin', toLatin],
  ['cyrillic-latin', toLatin],
  ['greek-latin', toLatin],
  ['latin-ascii', toAscii],
  ['lower', (text) => text.toLowerCase()],
  ['upper', (text) => text.toUpperCase()],
  ['remove', () => ''],
  ['null', (text) => text],
  ['title', (text) => text.toLowerCase().replace(/(?<![\p{L}'])\p{L}/gu, (letter) => letter.toUpperCase())],
  ...['NFC', 'NFD', 'NFKC', 'NFKD'].map((form): [string, Step] => [form.toLowerCase(), (text) => text.normalize(form)]),
]);

/** One part of an id, such as `Lower()` or `[:Nonspacing Mark:] Remove`. */
function stepOf(part: string): Step {
  const [, set, name] = /^(?:::)?\s*(\[.*\])?\s*(?:any-)?([\w-]*)(?:\(\))?$/is.exec(part) ?? [];
  const step = STEPS.get(name?.toLowerCase()) ?? unsupported(`The transliterator "${part}"`);
  if (!set) return step;
  const property = (_: string, negated: string, spelled: string): string =>
    `\\${negated ? 'P' : 'p'}{${spelled.trim().replaceAll(' ', '_')}}`;
  const runs = new RegExp(`[${set.replace(/\[:(\^?)([^:]+):\]/g, property)}]+`, 'gv');
  return (text) => text.replace(runs, step);
}

export class Transliterator {
  static readonly FORWARD: number = 0;
  static readonly REVERSE: number = 1;

  id: string = '';
  #steps: Step[] = [];

  /** @differs Only Cyrillic, Greek and Latin are known. Any other script throws. */
  static create(id: Value, direction: Value = 0): Transliterator {
    if (toInt(direction)) unsupported('A reverse transliterator');
    const made = instantiate(Transliterator);
    made.id = str(id);
    made.#steps = made.id
      .split(';')
      .map((part) => part.trim())
      .filter(Boolean)
      .map(stepOf);
    return made;
  }

  static createFromRules(rules: Value, direction: Value = 0): Transliterator {
    return Transliterator.create(rules, direction);
  }

  transliterate(string: Value): string | false {
    return str(string).isWellFormed() && this.#steps.reduce((text, step) => step(text), str(string));
  }
}

export function transliterator_create(id: Value, direction: Value = 0): Transliterator {
  return Transliterator.create(id, direction);
}

export function transliterator_transliterate(transliterator: Value, string: Value): string | false {
  return (
    transliterator instanceof Transliterator ? transliterator : Transliterator.create(transliterator)
  ).transliterate(string);
}
