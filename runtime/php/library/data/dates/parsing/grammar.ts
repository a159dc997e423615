// The forms that `strtotime` reads. At each place the longest match wins, and among equals the first listed.
import * as act from './actions.js';
import { MONTHS, ORDINALS, ROMAN_MONTHS, SHORT_MONTHS, UNIT_WORDS, WEEKDAYS } from './words.js';

export interface Form {
  pattern: RegExp;
  action: act.Action;
}

function longestFirst(words: Iterable<string>): string {
  return [...words].toSorted((a, b) => b.length - a.length).join('|');
}

/** Any of these words in any letter case. Other parts of the grammar do mind the case. */
function anyOf(...words: string[]): string {
  return `(?:${longestFirst(words).replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`)})`;
}

function buildForms(): Form[] {
  const space = '[ \\t]+';
  const gap = '[ \\t.-]*';
  const hour12 = '(?<hour>1[0-2]|0?[1-9])';
  const hour = '(?<hour>2[0-4]|[01]?\\d)';
  const hh = '(?<hour>2[0-4]|[01]\\d)';
  const minute = '(?<minute>[0-5]?\\d)';
  const ii = '(?<minute>[0-5]\\d)';
  const second = '(?<second>60|[0-5]?\\d)';
  const ss = '(?<second>60|[0-5]\\d)';
  const fraction = '(?<fraction>\\d+)';
  const meridian = '(?<meridian>[AaPp]\\.?[Mm]\\.?)[\\0\\t ]';
  const offset =
    '(?:GMT)?[+-](?:(?:2[0-4]|[01]\\d)(?:[0-5]\\d[0-5]\\d|:[0-5]\\d:[0-5]\\d)|\\d[0-5]\\d(?!\\d)|(?:2[0-4]|[01]?\\d)(?::?[0-5]?\\d)?)';
  const zone = `(?<zone>${offset}|[A-Z][a-z]{1,30}(?:[_/-][A-Za-z]{1,30}){1,6}|\\(?[A-Za-z]{1,6}\\)?)`;
  const day = '(?<day>3[01]|[0-2]?\\d)(?:st|nd|rd|th)?';
  const dd = '(?<day>3[01]|[0-2]\\d)';
  const month = '(?<month>1[0-2]|0?\\d)';
  const mm = '(?<month>1[0-2]|0\\d)';
  const monthWord = `(?<month>${anyOf(...MONTHS.keys())}|${longestFirst(ROMAN_MONTHS)})`;
  const shortMonth = `(?<month>${anyOf(...SHORT_MONTHS.keys())})`;
  const year = '(?<year>\\d{1,4})';
  const yyyy = '(?<year>\\d{4})';
  const monthAndDay = `${monthWord}${gap}${day}(?:[,.stndrh\\t ]+|\\0)`;
  const weekdays = [...WEEKDAYS.keys(), 'weekday', 'weekdays'];
  const units = [...UNIT_WORDS.keys(), ...weekdays];
  const ordinal = `(?<ordinal>${anyOf(...ORDINALS.keys())})`;

  const forms: [act.Action, ...patterns: string[]][] = [
    [act.setNamedDay, `(?<word>${anyOf('yesterday', 'now', 'noon', 'midnight', 'today', 'tomorrow')})`],
    [act.setTimestamp, '@(?<seconds>-?\\d+)(?:\\.(?<fraction>\\d{0,6}))?'],
    [act.setEdge, `(?<word>${anyOf('first', 'last')})${anyOf(' day of')}`],
    [act.setQuarter, `(?<word>${anyOf('back', 'front')})${anyOf(' of ')}${hour}(?:[ \\t]*${meridian})?`],
    [act.setWeekdayOfMonth, `${ordinal}${space}(?<unit>${anyOf(...WEEKDAYS.keys())})${space}${anyOf('of')}`],
    [
      act.setFields,
      `${hour12}(?:[:.]${ii})?[ \\t]*${meridian}`,
      `${hour12}[:.]${minute}[:.]${ss}[ \\t]*${meridian}`,
      `${hour12}:${ii}:${ss}[:.]${fraction}${meridian}`,
      `[tT]${hour}`,
      `[tT]?${hour}[:.]${minute}(?:[:.]${second}(?:\\.${fraction})?)?`,
    ],
    [act.setTimeOrYear, `[tT]?${hh}${ii}`],
    [
      act.setFields,
      `[tT]?${hh}${ii}${ss}`,
      `${month}/${day}(?:/${year})?`,
      `(?<year>[+-]?\\d{4}|[+-]\\d{5,11})-${mm}-${dd}`,
      `${yyyy}/${mm}/${dd}/?`,
      `${yyyy}/${month}/${day}`,
      `${yyyy}-${month}`,
      `${year}-${month}-${day}`,
      `${day}${gap}${monthWord}[ .-]*${year}`,
      `${day}[.\\t-]${month}[.-]${yyyy}`,
      `${day}[.\\t]${month}\\.(?<year>\\d\\d)`,
      `${monthWord}${gap}${yyyy}`,
      `${yyyy}${gap}${monthWord}`,
      `${monthWord}${gap}${day}[,.stndrh\\t ]+${year}`,
      monthAndDay,
      `${day}${gap}${monthWord}`,
      `${yyyy}${mm}${dd}`,
      `${yyyy}${mm}${dd}T${hour}:${ii}:${ss}`,
      `${yyyy}${mm}${dd}[tT]${hour}${ii}${ss}`,
      `${yyyy}-${mm}-${dd}T${hh}:${ii}:${ss}\\.${fraction}(?<zone>${offset})?`,
      `${yyyy}-${month}-${day}T${hour}:${minute}:${second}`,
      `${yyyy}:${mm}:${dd} ${hh}:${ii}:${ss}`,
      `${yyyy}[.-]?(?<yearDay>00[1-9]|0[1-9]\\d|[12]\\d\\d|3[0-5]\\d|36[0-6])`,
    ],
    [act.setIsoWeek, `${yyyy}-?W(?<week>0[1-9]|[1-4]\\d|5[0-3])(?:-?(?<weekday>[0-7]))?`],
    [
      act.setFields,
      `${shortMonth}-${dd}-${year}`,
      `${year}-${shortMonth}-${dd}`,
      `${day}/${shortMonth}/${yyyy}:${hh}:${ii}:${ss}${space}(?<zone>${offset})`,
    ],
    [act.setYear, yyyy],
    [act.reverse, anyOf('ago')],
    [act.setWeekday, `(?<unit>${anyOf(...weekdays)})`],
    [act.addWeek, `(?<ordinal>${anyOf('next', 'last', 'previous', 'this')})${space}${anyOf('week')}`],
    [act.addWorded, `${ordinal}${space}(?<unit>${anyOf(...units.filter((unit) => unit !== 'week'))})`],
    [
      act.setFields,
      `(?<month>${anyOf(...MONTHS.keys())})`,
      zone,
      `${monthAndDay}${hour12}[:.]${ii}[ \\t]*${meridian}`,
      `${monthAndDay}${hour12}[:.]${minute}[:.]${ss}[ \\t]*${meridian}`,
      `${monthAndDay}[tT]?${hour}[:.]${minute}(?:[:.]${second})?`,
      `${monthAndDay}[tT]?${hour}[:.]${minute}[:.]${ss}[ \\t]*${zone}`,
    ],
    [act.addNumbered, `(?<signs>[+-]{0,16})[ \\t]*(?<amount>\\d{1,13})[ \\t]*(?<unit>${anyOf(...units)})`],
  ];
  return forms.flatMap(([action, ...patterns]) =>
    patterns.map((pattern) => ({ action, pattern: new RegExp(pattern, 'y') })),
  );
}

let forms: Form[] | undefined;

export function dateForms(): readonly Form[] {
  return (forms ??= buildForms());
}
