import { chooser, f, make, map, of, on } from './expressions.mjs';

const ZONES = [
  'UTC',
  'Europe/London',
  'America/New_York',
  'Asia/Kolkata',
  'Australia/Sydney',
  'America/Sao_Paulo',
  'Asia/Jakarta',
];
const DAYS =
  '2021-03-14|2021-11-07|2020-2-30|21-3-4|3/4|12/25/2021|25/12/2021|1/2/03|2021/3/4|4.3.2021|4-3-2021|14.03.21|2021-03|20210304|2021.064|2021W10|2021-W10-3|4 March 2021|4-Mar-21|4 III 2021|March 4th, 2021|Mar 4|4 sept|March 2021|2021 Mar|Mar-04-2021|2021-Mar-04|december|1999|2021|Thu, 04 Mar 2021|2021-13-01|32 Jan'.split(
    '|',
  );
const TIMES =
  '10:30|2:30:15|01:30:00.25|4pm|12 a.m.|4:08:37 PM|13:00 pm|t0408|T191919|24:00|25:00|23:59:60|noon|midnight|back of 7pm|10.30'.split(
    '|',
  );
const PLACES =
  'UTC|Z|EST|CEST|+02:00|-0530|+1|GMT+7|(PDT)|Europe/Paris|America/Argentina/Buenos_Aires|America/Port-au-Prince|WIB|Mars/Base'.split(
    '|',
  );
const SHIFTS =
  'now|today|tomorrow|yesterday|+1 day|-3 days|+ 2 weeks|1 month|-1 month|+1 year|+36 hours|-90 min|10 sec|2 days ago|1 fortnight|next month|last year|this week|next week|last week|monday|sun|next friday|last sunday|this saturday|third tuesday|+2 monday|monday this week|sunday next week|first day of|last day of next month|first monday of|last friday of next month|+3 weekdays|-7 weekdays|0 weekdays|next weekday|friday ago|--1 day|1.5 days|+1 dya'.split(
    '|',
  );
const WHOLE = [
  '0000-00-00 00:00:00',
  'noon tomorrow',
  '2024-01-05 next weekday +36 hours',
  '',
  ' ',
  '@86400',
  '@-1 +1 day',
  '2021-03-04T05:06:07+01:00',
  '2021-03-04T05:06:07.123456Z',
  '20210304T050607',
  '20210304050607',
  '2021:03:04 05:06:07',
  '10/Oct/2000:13:55:36 -0700',
  'Thu Mar 4 05:06:07 UTC 2021',
  'Mar 4 2021 5:06:07:890PM',
  'May 18 5:01pm',
  '1614834367',
  'not a date',
  '2021-03-04 2021-03-05',
];
const FORMATS = [
  ['Y-m-d H:i:s', '2021-02-30 10:11:12'],
  ['!d/m/Y', '4/3/2021'],
  ['d/m/y|', '04/03/69'],
  ['Y-m-d H', '2021-03-04 07'],
  ['!Y-m-d', '2021-03-04 x'],
  ['!Y-m-d+', '2021-03-04 x'],
  ['!Y-m-d H:i', '2021-03-04'],
  ['!Y-m-d', '04/03/2021'],
  ['!Y-m-d', '21-03-04'],
  ['!D, jS M Y', 'Fri, 4th Mar 2021'],
  ['!F j Y g:i A', 'march 4 2021 12:05 am'],
  ['!g:i a', '13:05 pm'],
  ['!H:i', '1:5'],
  ['U', '1614834367'],
  ['U.u', '1614834367.25'],
  ['Y-m-d\\TH:i:sP', '2021-03-04T05:06:07-03:00'],
  ['!Y z e', '2020 60 Asia/Tokyo'],
  ['!Y#m?d *', '2021.03x04 abc'],
  ['!Y-m-d', ''],
  ['!d m Y', '04  03 2021'],
  ['!Y-m-d', '2021-13-45'],
  ['!H:i', '25:61'],
  ['!Ymd', '2021ab04'],
];
const FULL = 'Y-m-d H:i:s.u e';

function tools(seed) {
  const { int, pick, many } = chooser(seed);
  const zoned = (expression) => [f('date_default_timezone_set', pick(ZONES)), expression];
  const stamp = () => int(0, 2 ** 31 - 4e8);
  const wall = () =>
    `${int(2019, 2021)}-${int(1, 12)}-${pick([1, 15, 28, 29, 30, 31])} ${pick(['00:00', '12:30:45', '23:10'])}`;
  return { int, pick, many, zoned, stamp, wall };
}

export function dateTexts() {
  const { pick, many, zoned, stamp } = tools(6);
  const mixed = () => many(pick([2, 2, 3]), () => pick(pick([DAYS, TIMES, PLACES, SHIFTS, SHIFTS]))).join(' ');
  return [...DAYS, ...TIMES, ...PLACES, ...SHIFTS, ...SHIFTS, ...WHOLE, ...many(700, mixed)].map((text) =>
    zoned(f('strtotime', text, stamp())),
  );
}

export function dateFunctions() {
  const { int, pick, many, zoned, stamp } = tools(7);
  return many(20, () => [
    f(pick(['date', 'gmdate']), 'dDjlNSwzWFmMntLoYy aABgGhHis eIOPTZ c r U \\Y', stamp()),
    f('date', 'Y-m-d', pick([null, false, '', '86400', '5x', 'x', 1.5, -1e9])),
    f('strftime', '%a%A%b%B%c%C%d%D%e%F%g%G%H%I%j%k%l%m%M%p%P%r%R%S%T%u%U%V%w%W%x%X%y%Y%z%Z%%%-d', stamp()),
    f(pick(['mktime', 'gmmktime']), int(-30, 30), int(-70, 70), 0, int(-3, 15), int(-3, 35), pick([5, 99, 2020])),
    f(
      'mktime',
      int(0, 3),
      30,
      0,
      ...pick([
        [3, 14],
        [3, 28],
        [10, 3],
      ]),
      2021,
    ),
    f(pick(['getdate', 'localtime']), stamp()),
    f('timezone_name_from_abbr', pick(['', '', 'cet', 'EDT']), int(-11, 12) * 3600, int(-1, 1)),
    f('checkdate', int(0, 13), int(27, 32), pick([1900, 2000, '2021', ''])),
  ])
    .flat()
    .map(zoned);
}

export function dateObjects() {
  const { int, pick, many, zoned, wall } = tools(8);
  const nearChange = () =>
    `${pick(['2021-03-13', '2021-03-14', '2021-03-28', '2021-10-31', '2021-11-06', '2021-11-07'])} 0${int(0, 4)}:30`;
  const date = () => make(pick(['DateTime', 'DateTimeImmutable']), pick([wall, wall, nearChange])());
  const duration = () =>
    make(
      'DateInterval',
      pick(['P1D', 'P1M', 'P1Y2M3DT4H5M6S', 'P2W', 'PT36H', 'PT1H', 'P1W2D', 'P0001-02-03T04:05:06']),
    );
  const interval = () =>
    pick([
      duration(),
      on(date(), 'diff', date()),
      of('DateInterval', 'createFromDateString', pick(SHIFTS.slice(0, 17))),
    ]);
  const shown = (object) => f('date_format', object, FULL);
  return [
    ...many(60, () => [
      ...many(2, () => on(on(date(), 'diff', date()), 'format', '%R %y %m %d %h %i %s %a')),
      shown(on(date(), pick(['add', 'sub']), interval())),
      shown(on(date(), 'modify', pick([...SHIFTS, ...TIMES, '@86400']))),
    ]).flat(),
    ...many(6, () => [
      shown(on(date(), 'setDate', 2020, int(0, 14), int(0, 33))),
      shown(on(date(), 'setISODate', 2021, int(0, 54), int(0, 8))),
      shown(on(date(), 'setTime', int(0, 30), int(0, 70))),
      on(on(make('DateTime', `${wall()} ${pick(PLACES)}`), 'diff', date()), 'format', '%r %Y %M %D %H %I %S %a %% %q'),
      f(
        'iterator_to_array',
        make(
          'DatePeriod',
          make('DateTime', '2021-01-31'),
          duration(),
          pick([2, make('DateTime', '2021-02-02')]),
          int(0, 1),
        ),
      ),
    ]).flat(),
    ...many(60, () => {
      const [zone, day] = pick([
        ['America/New_York', '03-14'],
        ['America/New_York', '11-07'],
        ['Europe/London', '03-28'],
        ['Europe/London', '10-31'],
      ]);
      const near = () =>
        make(
          'DateTime',
          `2021-${day} 0${int(0, 3)}:30 ${pick(['', '', '-1 day', '+1 day'])}`,
          make('DateTimeZone', zone),
        );
      return [
        on(
          on(near(), 'modify', pick(['+1 hour', '-1 hour', '+24 hours', '+1 day', '-1 day', '+30 min'])),
          'format',
          'c',
        ),
        on(
          on(near(), pick(['add', 'sub']), make('DateInterval', pick(['PT1H', 'PT24H', 'P1D', 'P1DT1H']))),
          'format',
          'c',
        ),
        on(
          on(near(), 'add', of('DateInterval', 'createFromDateString', pick(['2 hours', '-24 hours']))),
          'format',
          'c',
        ),
        on(on(near(), 'diff', near()), 'format', '%R %d %h %i %a'),
      ];
    }).flat(),
    ...PLACES.flatMap((place) => [
      make('DateTime', `2021-07-01 ${place}`),
      on(on(date(), 'setTimezone', make('DateTimeZone', place)), 'format', 'c e T I'),
    ]),
    ...FORMATS.map(([format, text]) => [
      of('DateTime', 'createFromFormat', format, text),
      of('DateTime', 'getLastErrors'),
    ]),
    ...['2021-02-30 10:00 EDT +1 week', 'last day of', 'x y z!', '10:00 11:00'].map((text) => f('date_parse', text)),
    ...[date(), make('DateTimeZone', 'asia/tokyo')].flatMap((object) => [
      f('json_encode', object),
      f('serialize', object),
    ]),
    f('json_encode', duration()),
    shown(f('unserialize', f('serialize', date()))),
    shown(
      of(
        'DateTime',
        '__set_state',
        map([
          ['date', '2021-01-02 03:04:05.000006'],
          ['timezone_type', 1],
          ['timezone', '+02:00'],
        ]),
      ),
    ),
    ...['P', 'PT', '1D', 'P1.5D'].map((text) => make('DateInterval', text)),
    on(make('DateTimeZone', 'Europe/London'), 'getTransitions', 1600000000, 1640000000),
    of('DateTimeZone', 'listIdentifiers', 4096, 'NZ'),
    of('DateTimeZone', 'listIdentifiers', 64),
  ].map(zoned);
}
