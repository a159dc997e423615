import { before, from } from './ci4.js';
import { flag } from './flag.js';

export const ci4LibraryFlags = {
  // Sessions
  sessionConfig: flag<'app' | 'either' | 'own'>('Whether `Config\\App` or `Config\\Session` configures sessions', {
    '4.0': 'app',
    '4.3': 'either',
    '4.4': 'own',
  }),
  sessionCookieInResponse: from('4.2', 'A refreshed session cookie is sent with the response, and takes no prefix'),
  sessionDropsCacheControl: from('4.4', "Starting a session removes the response's own `Cache-Control`"),
  sessionIdsAreHex: from('4.6', 'A session id is 32 hexadecimal digits, whatever php.ini says'),
  sessionRowDates: from('4.1.2', "A session row's `timestamp` is a date rather than a number"),
  sessionRowPrefix: from('4.2', "A session row's id starts with the cookie's name"),
  sessionStopDestroys: from('4.3.5', '`Session::stop()` destroys the session rather than renewing its id'),

  // Validation
  strictRuleSets: from('4.3', 'Without `Config\\Validation`, the rules are strict about types'),
  ruleValuesTyped: before('4.5', 'A traditional rule refuses an array with a `TypeError`'),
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
  doubleBracesInPatterns: from('4.7', 'A placeholder in `regex_match` is written `{{field}}`'),
  validatesJson: from('4.0.5', '`withRequest()` reads a JSON body'),
  keepsValidatedData: from('4.4', '`run()` keeps its data for `getValidated()`, and refuses JSON that is no array'),
  ruleMessagesAreIcu: from('4.5', 'Validation messages are formatted as ICU messages'),
  ifExistSeesArrays: from('4.5', '`if_exist` counts a field that holds an array as present'),
  comparedFieldsMustExist: from('4.5', 'The strict `matches` and `differs` fail when their own field is absent'),
  matchesRefusesNull: from('4.4.4', 'The traditional `matches` fails when the other field is null'),
  requiredWithoutWantsValue: from('4.2', '`required_without` counts an empty field as absent'),
  dotSearchGathers: from('4.1.2', '`*` in `dot_array_search()` gives every match rather than the first'),
  dotSearchStopsAtScalars: from('4.2', '`dot_array_search()` gives null for a path that goes on past a scalar'),
  flattenKeepsEmptyArrays: from('4.2', '`array_flatten_with_dots()` keeps empty arrays'),
};
