import { before, from } from './ci4.js';
import { flag } from './flag.js';

const SINCE_4_7 = ['render_backtrace', 'parse_subdomain'];
const SINCE_4_4 = [...SINCE_4_7, 'array_group_by'];
const SINCE_4_3 = [
  ...SINCE_4_4,
  ...'validation_errors validation_list_errors validation_show_error decamelize request response is_windows'.split(' '),
];
const SINCE_4_2 = [...SINCE_4_3, 'csp_script_nonce', 'csp_style_nonce'];
const SINCE_4_1 = [
  ...SINCE_4_2,
  ...'array_flatten_with_dots directory_mirror same_file cookie cookies'.split(' '),
  ...'class_basename class_uses_recursive trait_uses_recursive'.split(' '),
];
const SINCE_4_0_5 = [
  ...SINCE_4_1,
  ...'array_deep_search array_sort_by_multiple_keys img_data has_cookie clean_path url_is url_to'.split(' '),
];

export const ci4LibraryFlags = {
  // Sessions
  sessionConfig: flag<'app' | 'either' | 'own'>('Whether `Config\\App` or `Config\\Session` configures sessions', {
    '4.0': 'app',
    '4.3': 'either',
    '4.4': 'own',
  }),
  sessionCookieInResponse: from('4.2', 'A refreshed session cookie is sent with the response, and takes no prefix'),
  sessionDropsCacheControl: from('4.4.7', "Starting a session removes the response's own `Cache-Control`"),
  sessionIdsAreHex: from('4.6', 'A session id is 32 hexadecimal digits, whatever php.ini says'),
  sessionRowDates: from('4.1.2', "A session row's `timestamp` is a date rather than a number"),
  sessionRowPrefix: from('4.2', "A session row's id starts with the cookie's name"),
  sessionStopDestroys: from('4.3.5', '`Session::stop()` destroys the session rather than renewing its id'),

  // Validation
  strictRuleSets: from('4.3', 'Without `Config\\Validation`, the rules are strict about types'),
  ruleValuesTyped: before('4.5', 'A traditional rule refuses an array with a `TypeError`'),
  textFunctionRulesStrict: from('4.5', 'A rule such as `trim` refuses a missing field or a number with a `TypeError`'),
  errorsFromSession: before('4.3', '`getErrors()` falls back on the errors that `withInput()` kept'),
  runForgetsSessionErrors: flag('`run()` drops the errors that `withInput()` kept', {
    '4.0': false,
    '4.2': true,
    '4.3': false,
  }),
  wildcardFields: flag<'last' | 'values' | 'deep' | 'segment'>('What `*` in the name of a validated field stands for', {
    '4.0': 'last',
    '4.1.2': 'values',
    '4.2': 'deep',
    '4.4.4': 'segment',
  }),
  newRuleGoesFirst: flag('`setRule()` puts its field before the others', { '4.0': false, '4.2': true, '4.3': false }),
  rulesStoredAsLists: from(
    '4.3.5',
    "`getRules()` gives each field's rules as a list, and a placeholder must be valid itself",
  ),
  placeholdersInLabels: before('4.2', 'Filling in placeholders makes a missing label empty text'),
  placeholderErrorExplains: from('4.4', 'The error for a placeholder without rules points to the manual'),
  earliestStrictRules: before(
    '4.4',
    'The strict `exact_length` and `differs` take only text, and `matches` throws for anything else',
  ),
  strictEqualsThrows: before('4.5', 'The strict `equals` throws for anything but text'),
  base64RuleThrows: flag('`valid_base64` throws for text that is not base64', {
    '4.0': false,
    '4.5': true,
    '4.6.1': false,
  }),
  urlRuleRefusesZero: before('4.4', '`valid_url` refuses `0`'),
  doubleBracesInPatterns: from('4.7', 'A placeholder in `regex_match` is written `{{field}}`'),
  validatesJson: from('4.0.5', '`withRequest()` reads a JSON body'),
  keepsValidatedData: from('4.4', '`run()` keeps its data for `getValidated()`, and refuses JSON that is no array'),
  ruleMessagesAreIcu: from('4.5', 'Validation messages are formatted as ICU messages'),
  ifExistSeesArrays: from('4.5', '`if_exist` counts a field that holds an array as present'),
  comparedFieldsMustExist: from('4.4.4', 'The strict `matches` and `differs` fail when their own field is absent'),
  matchesRefusesNull: from('4.4.4', 'The traditional `matches` fails when the other field is null'),
  requiredWithoutWantsValue: from('4.2', '`required_without` counts an empty field as absent'),
  dotSearchGathers: from('4.1.2', '`*` in `dot_array_search()` gives every match rather than the first'),
  dotSearchStopsAtScalars: from('4.2', '`dot_array_search()` gives null for a path that goes on past a scalar'),
  flattenKeepsEmptyArrays: from('4.2', '`array_flatten_with_dots()` keeps empty arrays'),

  // Helpers
  absentHelpers: flag<readonly string[]>('The helper functions that came in later releases', {
    '4.0': SINCE_4_0_5,
    '4.0.5': SINCE_4_1,
    '4.1.2': SINCE_4_2,
    '4.2': SINCE_4_3,
    '4.3': SINCE_4_4,
    '4.4': SINCE_4_7,
    '4.7': [],
  }),
  earliestFormMarkup: before('4.0.5', 'Form controls end each attribute with a space, and compare options loosely'),
  lastAttributeByValue: before(
    '4.1.2',
    "A form control's attribute has no space after it if its value equals the last one's",
  ),
  dropdownWantsText: before('4.1.2', '`form_dropdown()` does not select an option by a number, only by its text'),
  attributesFullyEscaped: before('4.1.2', '`stringify_attributes()` escapes all but letters and digits'),
  radioTrustsInput: from('4.2', '`set_radio()` ignores its default once the field was sent'),
  checkboxSeesOldInput: from('4.3', '`set_checkbox()` ignores its default whenever there is old input'),
  scriptTagType: before('4.3', '`script_tag()` adds `type="text/javascript"`'),
  scriptTagNonce: from('4.2', '`script_tag()` adds the CSP nonce'),
  linkTagTypesAlternates: from('4.2.12', '`link_tag()` gives an alternate link its type'),
  linkTagEscapes: from('4.3', '`link_tag()` escapes its attributes'),
  cookieHelperPrefix: from('4.2', '`get_cookie()` always adds the prefix, rather than only for a name that is absent'),
  limiterCountsLastSpace: from('4.6', '`character_limiter()` adds its ending even when it cut nothing'),
  pagerLinksByParts: from(
    '4.1.2',
    "The pager's links are built from the parts of the current URL, without the base URL's folder again",
  ),
  filenameHelperStartsCsrf: before(
    '4.7',
    '`sanitize_filename()` makes the security service, which sets the CSRF cookie',
  ),
  weakRandomStrings: before('4.7', '`random_string()` has the types `basic`, `md5` and `sha1`'),
  amountsFromExactly: from('4.3.7', '`number_to_amount()` calls exactly 1000 a thousand'),

  // Files and pages
  uploadExtensionByContent: from('4.0.5', "An upload's `getExtension()` is guessed from its contents"),
  wrongExtensionIsNoGuess: flag('The stock `Config\\Mimes` guesses nothing when the proposed extension does not fit', {
    '4.0': false,
    '4.0.5': true,
    '4.2': false,
  }),
  timeIsImmutable: from('4.3', "`Time` does not change in place, and as text is not written in its locale's digits"),
  timeKeepsMicroseconds: from('4.6', '`Time` keeps microseconds, and `sameAs()` compares offsets'),
  timestampZone: flag<'clock' | 'utcClock' | 'default' | 'utc'>(
    'The zone of `Time::createFromTimestamp()` when none is given',
    {
      '4.0': 'clock',
      '4.0.5': 'utcClock',
      '4.2': 'utc',
      '4.4.6': 'default',
      '4.6': 'utc',
    },
  ),
  earliestTime: before(
    '4.0.5',
    "`humanize()` gives the clock for a time some hours away, and a difference's properties are fractions",
  ),
  ageByBirthday: from('4.2.2', '`Time::getAge()` counts whole years rather than subtracting their numbers'),

  // Cache and services
  cacheKeysChecked: from('4.1.2', 'A cache key may not have reserved characters'),
  cacheMissingMeta: flag<false | null>('`getMetaData()` of a missing file', { '4.0': false, '4.7': null }),
  pageKeyHasVerb: from('4.5', 'Pages are cached for each HTTP verb apart'),
  pageKeepsStatus: from('4.7', 'A cached page keeps its status'),
  pagerOwnRenderer: from('4.3', "The pager's templates do not share the views' variables"),
  throttleWait: flag<'interval' | 'floor' | 'round'>('How the throttler works out the wait for a token', {
    '4.0': 'interval',
    '4.1.6': 'floor',
    '4.3': 'round',
  }),
  honeypotUnderCsp: from('4.3', 'Under a content security policy the honeypot is hidden by a style element'),
  clientRepeatsHeaders: from('4.5', '`CURLRequest` keeps every header of one name rather than the last'),
  clientFollowsToTheEnd: from('4.6.1', '`CURLRequest` gives the last response of a redirect rather than the first'),
  clientBaseUriOption: flag('The option from which the `curlrequest` service first takes its base URL', {
    '4.0': 'base_uri',
    '4.5': 'baseURI',
  }),
  mailFailureBlamesPhp: before('4.2', 'The messages of a failed delivery say "PHP SMTP" and "PHP Sendmail"'),
  smtpImplicitTls: from('4.0.5', 'Port 465 means TLS from the first byte, whatever `SMTPCrypto` says'),
};
