import { flags } from '../../versions.js';

/** The messages of the framework that its own classes here use, by language file. */
const MESSAGES = {
  CLI: {
    altCommandPlural: 'Did you mean one of these?',
    altCommandSingular: 'Did you mean this?',
    commandNotFound: 'Command "{0}" not found.',
    helpArguments: 'Arguments:',
    helpDescription: 'Description:',
    helpOptions: 'Options:',
    helpUsage: 'Usage:',
    invalidColor: 'Invalid "{0}" color: "{1}".',
  },
  Cookie: {
    invalidExpiresTime:
      'Invalid "{0}" type for "Expires" attribute. Expected: string, integer, DateTimeInterface object.',
    invalidExpiresValue: 'The cookie expiration time is not valid.',
    invalidCookieName: 'The cookie name "{0}" contains invalid characters.',
    emptyCookieName: 'The cookie name cannot be empty.',
    invalidSecurePrefix: 'Using the "__Secure-" prefix requires setting the "Secure" attribute.',
    invalidHostPrefix:
      'Using the "__Host-" prefix must be set with the "Secure" flag, must not have a "Domain" attribute, and the "Path" is set to "/".',
    invalidSameSite: 'The SameSite value must be None, Lax, Strict or a blank string, {0} given.',
    invalidSameSiteNone: 'Using the "SameSite=None" attribute requires setting the "Secure" attribute.',
    invalidCookieInstance: '"{0}" class expected cookies array to be instances of "{1}" but got "{2}" at index {3}.',
    unknownCookieInstance: 'Cookie object with name "{0}" and prefix "{1}" was not found in the collection.',
  },
  Core: {
    copyError:
      'An error was encountered while attempting to replace the file "{0}". Please make sure your file directory is writable.',
    enabledZlibOutputCompression:
      'Your zlib.output_compression ini directive is turned on. This will not work well with output buffers.',
    invalidFile: 'Invalid file: "{0}"',
    invalidDirectory: 'Directory does not exist: "{0}"',
    invalidPhpVersion: 'Your PHP version must be {0} or higher to run CodeIgniter. Current version: {1}',
    missingExtension: 'The framework needs the following extension(s) installed and loaded: "{0}".',
    noHandlers: '"{0}" must provide at least one Handler.',
  },
  Errors: {
    pageNotFound: '404 - Page Not Found',
    sorryCannotFind: 'Sorry! Cannot seem to find the page you were looking for.',
    badRequest: '400 - Bad Request',
    sorryBadRequest: 'Sorry! Something is wrong with your request.',
    whoops: 'Whoops!',
    weHitASnag: 'We seem to have hit a snag. Please try again later...',
  },
  Filters: {
    noFilter: '"{0}" filter must have a matching alias defined.',
    incorrectInterface: '"{0}" must implement CodeIgniter\\Filters\\FilterInterface.',
  },
  Format: {
    invalidFormatter: '"{0}" is not a valid Formatter class.',
    invalidJSON: 'Failed to parse JSON string. Error: {0}',
    invalidMime: 'No Formatter defined for mime type: "{0}".',
    missingExtension: 'The SimpleXML extension is required to format XML.',
  },
  HTTP: {
    missingCurl: 'CURL must be enabled to use the CURLRequest class.',
    invalidSSLKey: 'Cannot set SSL Key. "{0}" is not a valid file.',
    sslCertNotFound: 'SSL certificate not found at: "{0}"',
    curlError: '{0} : {1}',
    invalidNegotiationType:
      '"{0}" is not a valid negotiation type. Must be one of: media, charset, encoding, language.',
    invalidJSON: 'Failed to parse JSON string. Error: {0}',
    unsupportedJSONFormat: 'The provided JSON format is not supported.',
    invalidHTTPProtocol: 'Invalid HTTP Protocol Version: {0}',
    emptySupportedNegotiations: 'You must provide an array of supported values to all Negotiations.',
    invalidRoute: 'The route for "{0}" cannot be found.',
    cannotSetBinary: 'When setting filepath cannot set binary.',
    cannotSetFilepath: 'When setting binary cannot set filepath: "{0}"',
    notFoundDownloadSource: 'Not found download body source.',
    cannotSetCache: 'It does not support caching for downloading.',
    cannotSetStatusCode: 'It does not support change status code for downloading. code: {0}, reason: {1}',
    missingResponseStatus: 'HTTP Response is missing a status code',
    invalidStatusCode: '{0} is not a valid HTTP return status code',
    unknownStatusCode: 'Unknown HTTP status code provided with no message: {0}',
    cannotParseURI: 'Unable to parse URI: "{0}"',
    segmentOutOfRange: 'Request URI segment is out of range: "{0}"',
    invalidPort: 'Ports must be between 0 and 65535. Given: {0}',
    malformedQueryString: 'Query strings may not include URI fragments.',
    pageNotFound: 'Page Not Found',
    emptyController: 'No Controller specified.',
    controllerNotFound: 'Controller or its method is not found: {0}::{1}',
    methodNotFound: 'Controller method is not found: "{0}"',
    localeNotSupported: 'Locale is not supported: {0}',
    disallowedAction: 'The action you requested is not allowed.',
    alreadyMoved: 'The uploaded file has already been moved.',
    invalidFile: 'The original file is not a valid file.',
    moveFailed: 'Could not move file "{0}" to "{1}". Reason: {2}',
    uploadErrOk: 'The file uploaded with success.',
    uploadErrIniSize: 'The file "%s" exceeds your upload_max_filesize ini directive.',
    uploadErrFormSize: 'The file "%s" exceeds the upload limit defined in your form.',
    uploadErrPartial: 'The file "%s" was only partially uploaded.',
    uploadErrNoFile: 'No file was uploaded.',
    uploadErrCantWrite: 'The file "%s" could not be written on disk.',
    uploadErrNoTmpDir: 'File could not be uploaded: missing temporary directory.',
    uploadErrExtension: 'File upload was stopped by a PHP extension.',
    uploadErrUnknown: 'The file "%s" was not uploaded due to an unknown error.',
    invalidSameSiteSetting: 'The SameSite setting must be None, Lax, Strict, or a blank string. Given: {0}',
  },
  Log: {
    invalidLogLevel: '"{0}" is an invalid log level.',
    invalidMessageType: 'The given message type "{0}" is not supported.',
  },
  RESTful: {
    notImplemented: '"{0}" action not implemented.',
    cannotPaginate: 'Unable to retrieve paginated data.',
    paginateError: 'An error occurred while paginating results.',
  },
  Router: {
    invalidParameter: 'A parameter does not match the expected type.',
    missingDefaultRoute:
      'Unable to determine what should be displayed. A default route has not been specified in the routing file.',
    invalidDynamicController: 'A dynamic controller is not allowed for security reasons. Route handler: "{0}"',
    invalidControllerName: 'The namespace delimiter is a backslash (\\), not a slash (/). Route handler: "{0}"',
  },
  Security: {
    disallowedAction: 'The action you requested is not allowed.',
    insecureCookie: 'Attempted to send a secure cookie over a non-secure connection.',
    invalidSameSite: 'The SameSite value must be None, Lax, Strict, or a blank string. Given: "{0}"',
  },
  View: {
    invalidCellMethod: '{class}::{method} is not a valid method.',
    missingCellParameters: '{class}::{method} has no params.',
    invalidCellParameter: '"{0}" is not a valid param name.',
    noCellClass: 'No view cell class provided.',
    invalidCellClass: 'Unable to locate view cell class: "{0}".',
    tagSyntaxError: 'You have a syntax error in your Parser tags: "{0}"',
    invalidDecoratorClass: '"{0}" is not a valid View Decorator.',
  },
};

/** Lines as the releases had them that put no quotes around a placeholder. */
export function unquoted(lines: Record<string, string>): Record<string, string> {
  return Object.fromEntries(Object.entries(lines).map(([key, line]) => [key, line.replace(/"(\{\d\})"/g, '$1')]));
}

export function coreMessages(): Record<string, Record<string, string>> {
  if (flags().quotedSystemMessages) return MESSAGES;
  return {
    ...MESSAGES,
    ...Object.fromEntries(
      (['Core', 'Filters', 'HTTP', 'Log', 'View'] as const).map((file) => [file, unquoted(MESSAGES[file])]),
    ),
  };
}
