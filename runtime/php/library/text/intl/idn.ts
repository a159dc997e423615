import { domainToASCII, domainToUnicode } from 'node:url';
import { str, toInt, type Value } from '../../../core.js';

export const IDNA_DEFAULT: number = 0;
export const IDNA_ALLOW_UNASSIGNED: number = 1;
export const IDNA_USE_STD3_RULES: number = 2;
export const IDNA_CHECK_BIDI: number = 4;
export const IDNA_CHECK_CONTEXTJ: number = 8;
export const IDNA_NONTRANSITIONAL_TO_ASCII: number = 16;
export const IDNA_NONTRANSITIONAL_TO_UNICODE: number = 32;
/** @until 7.4 */
export const INTL_IDNA_VARIANT_2003: number = 0;
export const INTL_IDNA_VARIANT_UTS46: number = 1;

function labelsOf(domain: Value, keepDeviations: boolean): string[] {
  const text = str(domain).toLowerCase();
  return (keepDeviations ? text : text.replaceAll('ß', 'ss').replaceAll('ς', 'σ')).split(/[.。．｡]/);
}

/**
 * Label by label, because Node would read a whole name as a URL's host, and so as an IP address if it could.
 * @limit It follows UTS #46 whatever the variant.
 */
export function idn_to_ascii(domain: Value, flags: Value = 0, _variant: Value = 1): string | false {
  const given = labelsOf(domain, (toInt(flags) & IDNA_NONTRANSITIONAL_TO_ASCII) !== 0);
  const labels = given.map((label) => (/^xn--|[\x80-\uffff]/.test(label) ? domainToASCII(label) : label));
  const valid = (label: string, index: number): boolean =>
    label
      ? label.length < 64 && !/^-|-$|^(?!xn)..--/.test(given[index])
      : index > 0 && index === labels.length - 1 && !given[index];
  const name = labels.join('.');
  if (toInt(flags) & IDNA_USE_STD3_RULES && /[^a-z\d.-]/.test(name)) return false;
  return labels.every(valid) && name.replace(/\.$/, '').length < 254 && name;
}

/** @limit It follows UTS #46 whatever the variant. */
export function idn_to_utf8(domain: Value, flags: Value = 0, _variant: Value = 1): string | false {
  const ascii = idn_to_ascii(
    domain,
    toInt(flags) & IDNA_NONTRANSITIONAL_TO_UNICODE ? IDNA_NONTRANSITIONAL_TO_ASCII : 0,
  );
  return ascii && ascii.replace(/(?<=^|\.)xn--[^.]+/g, (label) => domainToUnicode(label));
}
