import { describe, type Value } from '../../../../php/core.js';
import { is_numeric } from '../../../../php/library/index.js';
import { RuleSet, isStrict, parameter, passes } from './rule-set.js';

/** Each issuer's numbers by prefix and length. */
const CARDS: ReadonlyMap<string, RegExp> = new Map(
  Object.entries({
    amex: /^(?=3[47]).{15}$/,
    unionpay: /^(?=62).{16,19}$/,
    dankort: /^(?=5019|4).{16}$/,
    dinersclub: /^(?=30[0-59]|3[689]|5[45])(?:.{14}|.{16})$/,
    carteblanche: /^(?=30[0-5]).{14}$/,
    discover: /^(?=6011|622|64[457-9]|65)(?:.{16}|.{19})$/,
    interpayment: /^(?=4).{16,19}$/,
    jcb: /^(?=35[2-8]).{16,19}$/,
    maestro: /^(?=5[06-9]|6)(?:.{12,16}|.{18,19})$/,
    mastercard: /^(?=5[1-5]|2[2-7]).{16}$/,
    mir: /^(?=220[0-4]).{16}$/,
    troy: /^(?=979200|979289).{16}$/,
    uatp: /^(?=1).{15}$/,
    verve: /^(?=506|650)(?:.{16}|.{19})$/,
    visa: /^(?=4)(?:.{13}|.{16}|.{19})$/,
  }),
);

/** Bank cards, which have 16 digits and no check digit, by prefix. */
const BANK_CARDS: ReadonlyMap<string, string> = new Map(
  Object.entries({ bmoabm: '500', cibc: '4506', hsbc: '56', rbc: '45', scotia: '4536', tdtrust: '589297' }),
);

function hasCheckDigit(digits: string): boolean {
  const weighted = [...digits].reverse().map((digit, at) => Number(digit) * (1 + (at % 2)));
  return weighted.reduce((sum, value) => sum + (value > 9 ? value - 9 : value), 0) % 10 === 0;
}

export class CreditCardRules extends RuleSet {
  valid_cc_number(ccNumber: Value, type: Value): boolean {
    const issuer = parameter(type).toLowerCase();
    return passes(this, ccNumber, 'text', (given) => {
      const digits = given.replace(/[ -]/g, '');
      if (!is_numeric(digits)) return false;
      if (BANK_CARDS.has(issuer)) return digits.length === 16 && digits.startsWith(BANK_CARDS.get(issuer)!);
      return CARDS.get(issuer)?.test(digits) === true && hasCheckDigit(digits);
    });
  }

  static {
    describe(this, { name: 'CodeIgniter\\Validation\\CreditCardRules' });
  }
}

export class StrictCreditCardRules extends CreditCardRules {
  override get [isStrict](): boolean {
    return true;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Validation\\StrictRules\\CreditCardRules' });
  }
}
