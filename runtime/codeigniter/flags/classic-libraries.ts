import { flag } from './flag.js';

const sessionFlags = {
  nativeSessions: flag("Sessions use PHP's session functions and a driver, not a cookie", {
    '1.4': false,
    '3.0': true,
  }),
  sessionSameSite: flag('The session cookie has a `SameSite` attribute', { '1.4': false, '3.1.12': true }),
  sessionCookieSignature: flag<'none' | 'md5' | 'hmac'>('How a session cookie is signed', {
    '1.4': 'none',
    '1.6.2': 'md5',
    '2.2': 'hmac',
  }),
  sessionRotatesId: flag('A cookie session has flashdata and takes a new id now and then', {
    '1.4': false,
    '1.6': true,
  }),
  sessionDataInDatabase: flag("A database session keeps the app's data in `user_data`, not in the cookie", {
    '1.4': false,
    '1.7': true,
  }),
  sessionNeedsKey: flag(
    'A cookie session refuses to start without `encryption_key`, and keeps nested values as they are',
    {
      '1.4': false,
      '2.0': true,
    },
  ),
  sessionAgentLength: flag('How much of the user agent a cookie session keeps', { '1.4': 50, '2.0.3': 120 }),
  sessionDestroyClears: flag('`sess_destroy` empties the data at once, and a new session has a `user_data` item', {
    '1.4': false,
    '2.1': true,
  }),
  sessionSkipsAjaxUpdate: flag('An Ajax request never changes the id of a cookie session', {
    '1.4': false,
    '2.2.1': true,
  }),
};

const validationFlags = {
  validationRuleLists: flag(
    'Form rules may be lists, callables or have their own messages, are read after all fields, and fail when unknown',
    { '1.4': false, '3.0': true },
  ),
  validationCallbacksFirst: flag('Callbacks run before the other form rules, and all of them see an empty field', {
    '1.4': false,
    '3.1': true,
  }),
  validationRules: flag<'1.4' | '1.5' | '1.6' | '1.7' | '2.0' | '2.1' | '3.0'>(
    'The release whose set of validation rules, and their meaning, is used',
    { '1.4': '1.4', '1.5': '1.5', '1.6': '1.6', '1.7': '1.7', '2.0': '2.0', '2.1': '2.1', '3.0': '3.0' },
  ),
  validationUnwordedRules: flag<readonly string[]>('The validation rules that have no English message', {
    '1.4': ['is_numeric', 'valid_ip'],
    '1.6': ['is_numeric'],
    '1.7': [],
    '3.0': ['form_validation_valid_base64'],
    '3.1.10': [],
  }),
  validationSkipsEmptyCallbacks: flag('`Validation` runs no callback on an empty, optional field', {
    '1.4': false,
    '1.6': true,
  }),
};

const encryptFlags = {
  encryptWithMcrypt: flag("The app's server had mcrypt. Without it, `Encrypt` up to 2.1 only XORs", { '1.4': true }),
  encryptAddsNoise: flag('`Encrypt` stores its initialisation vector and shifts each byte', {
    '1.4': false,
    '1.6': true,
  }),
  encryptAnyHash: flag('`Encrypt` hashes with any algorithm, not only SHA-1 and MD5', { '1.4': false, '3.0': true }),
  encryptXorsFirst: flag('`Encrypt` XORs before it enciphers, in ECB mode', { '1.4': true, '2.0': false }),
};

const uploadFlags = {
  uploadChecksExtension: flag("An upload's extension must be allowed, not only its type", {
    '1.4': false,
    '2.0': true,
  }),
  uploadDetectsType: flag("An upload's type comes from its bytes, not from the browser", { '1.4': false, '2.1': true }),
  uploadSanitizesName: flag("An upload's name is cleaned by the security class", { '1.4': false, '2.2.3': true }),
  uploadFlattensDots: flag("Inner dots in an upload's name become `_`, and the size limit is exclusive", {
    '1.4': false,
    '3.0': true,
  }),
  uploadKnowsWebp: flag('A WebP upload counts as an image', { '1.4': false, '3.1.12': true }),
};

const markupFlags = {
  paginationStyle: flag<'segment' | 'spaced' | 'attributes'>('The markup and defaults of pagination links', {
    '1.4': 'segment',
    '1.6': 'spaced',
    '3.0': 'attributes',
  }),
  paginationOptions: flag<'basic' | 'affixes' | 'pageNumbers'>('Which pagination settings exist', {
    '1.4': 'basic',
    '2.0': 'affixes',
    '2.1': 'pageNumbers',
  }),
  paginationBoldCurrent: flag('The current page is in `<b>`, and the link to the first page shows one page sooner', {
    '1.4': true,
    '1.7': false,
  }),
  paginationAmpConstant: flag(
    'A query-string page link is joined by the constant `AMP`, which CodeIgniter never defines',
    { '1.4': true, '1.7': false },
  ),
  paginationClampsOffset: flag('An offset past the end means the last page', { '1.4': false, '1.5': true }),
  paginationDataIsOffset: flag(
    '`data-ci-pagination-page` holds the offset, and any numbered link may be `rel="start"`',
    {
      '1.4': true,
      '3.0.2': false,
    },
  ),
  paginationRelByDefault: flag('Links have `rel` even when no `attributes` were set', { '1.4': false, '3.0.1': true }),
  paginationKeepsAttributes: flag('A later `initialize` keeps the link attributes', { '1.4': false, '3.1.3': true }),
  tableStyle: flag<'plain' | 'sections' | 'doubleQuotes'>('The markup of generated tables', {
    '1.4': 'plain',
    '2.0': 'sections',
    '3.0': 'doubleQuotes',
  }),
  tableZeroIsEmpty: flag('A cell that holds 0 counts as empty', { '1.4': true, '1.6': false }),
  parserSinglePass: flag('The template parser never looks inside a value it has put in', { '1.4': false, '3.0': true }),
  parserGreedyPairs: flag('A tag pair runs to the last closing tag, and a parsed page replaces the output', {
    '1.4': true,
    '1.5': false,
  }),
  agentPatterns: flag('Browser names are patterns, and a referral must come from another host', {
    '1.4': false,
    '3.0': true,
  }),
  agentLowerCase: flag('Accepted languages and character sets are in lower case', { '1.4': false, '1.6': true }),
  agentRobotsFirst: flag('A user agent is tried as a robot before it is tried as a browser', {
    '1.4': false,
    '2.1': true,
  }),
};

const xmlrpcFlags = {
  xmlrpcMulticall: flag('`system.multicall` works. CodeIgniter answers "unknown method"', { '1.4': false }),
  xmlrpcSignatureCheck: flag<'looseValue' | 'value' | 'type'>(
    "What an XML-RPC signature is compared with. CodeIgniter takes a scalar's value; `type` mends that",
    { '1.4': 'looseValue', '3.0': 'value' },
  ),
  xmlrpcNegativeExponents: flag('An XML-RPC double such as `1e-5` is read as a number', { '1.4': false }),
  xmlrpcBooleans: flag<'digit' | 'truthy'>('XML-RPC reads only `1` as true, or any truthy text', {
    '1.4': 'digit',
    '3.0': 'truthy',
  }),
  xmlrpcUnfiltered: flag<'nothing' | 'bitsAndFirst' | 'bits'>('The XML-RPC parameters that the XSS filter spares', {
    '1.4': 'nothing',
    '2.0': 'bitsAndFirst',
    '3.0': 'bits',
  }),
  xmlrpcFaultEntities: flag('XML-RPC fault text is escaped with HTML entities', { '1.4': true, '3.0': false }),
  xmlrpcTypedNull: flag("XML-RPC sends `array(NULL, 'string')` as an empty string, not as `Array`", {
    '1.4': false,
    '2.0': true,
  }),
  xmlrpcLogin: flag("The XML-RPC client sends its URL's login, and can use a proxy", { '1.4': false, '3.0': true }),
  xmlrpcReadsRawPost: flag('The XML-RPC server prefers `$HTTP_RAW_POST_DATA`', { '1.4': true, '3.0': false }),
};

export const classicLibraryFlags = {
  ...sessionFlags,
  ...validationFlags,
  ...encryptFlags,
  ...uploadFlags,
  ...markupFlags,
  ...xmlrpcFlags,
  libraryMessages: flag<'1.4' | '2.0' | '3.0'>("The release whose wording of the libraries' messages is used", {
    '1.4': '1.4',
    '2.0': '2.0',
    '3.0': '3.0',
  }),
  driversByShortName: flag(
    "A driver library lists its drivers without the library's name, and they can be subclassed",
    {
      '1.4': false,
      '3.0': true,
    },
  ),
  emailClearsAfterSending: flag(
    "Email needs a sender, takes the app's character set, and clears a message once it is sent",
    {
      '1.4': false,
      '3.0': true,
    },
  ),
  emailEncodesSubjects: flag('Even a plain ASCII subject is sent as an encoded word', { '1.4': false, '1.7.1': true }),
  imageSideMayBeOmitted: flag(
    "An image's width or height may follow from the other, and `clear` resets every preference",
    {
      '1.4': false,
      '3.0': true,
    },
  ),
  cacheZeroIsForever: flag("A file cached for 0 seconds never expires, and `clean` spares the folder's index.html", {
    '1.4': false,
    '3.0': true,
  }),
  apcValueForm: flag<'stamped' | 'serialized' | 'bare'>('How the APC cache driver wraps a value', {
    '1.4': 'stamped',
    '3.0': 'serialized',
    '3.1.6': 'bare',
  }),
  memcachedStartsCounters: flag('The Memcached cache driver starts a counter that does not exist', {
    '1.4': false,
    '3.1.7': true,
  }),
  migrationTimestamps: flag('Migrations may be numbered by timestamp, and their table can be named', {
    '1.4': false,
    '3.0': true,
  }),
};
