/**
 * The members that a class of CodeIgniter 4 has in some release, and the runtime's class of that name lacks. By the
 * class's name within the framework. Whoever adds one to the runtime takes it out of here.
 */
export const ABSENT_MEMBERS: Readonly<Record<string, string | undefined>> = {
  'Autoloader\\Autoloader': `$prefixes loadInNamespace() loadLegacy() requireFile() discoverComposerNamespaces()
    initializeKint()`,
  'Autoloader\\FileLocator': 'ensureExt() getNamespaces() legacyLocate()',
  BaseModel: 'idValue() fillPlaceholders()',
  Boot: `bootWorker() bootTest() preload() loadDotEnv() defineEnvironment() loadEnvironmentBootstrap()
    definePathConstants() loadConstants() loadCommonFunctions() loadCommonFunctionsMock() loadAutoloader()
    autoloadHelpers() setExceptionHandler() checkMissingExtensions() checkOptimizationsForWorker() initializeKint()
    loadConfigCache() initializeCodeIgniter() runCodeIgniter() saveConfigCache() initializeConsole() runCommand()`,
  'CLI\\CLI': `$readline_support $initialized $foreground_colors $background_colors $segments $options $lastWrite
    $height $width $isColored validate() streamSupports() hasColorSupport() generateDimensions() parseCommandLine()
    $io setInputOutput() resetInputOutput()`,
  'CLI\\Commands': 'getCommandAlternatives()',
  'CLI\\Console': '$app',
  'Cache\\CacheFactory': '$mockClass $mockServiceName',
  'Cache\\Handlers\\FileHandler': 'getItem() writeFile() deleteFiles() getDirFileInfo() getFileInfo()',
  'Cache\\Handlers\\PredisHandler': '$redis',
  'Cache\\Handlers\\RedisHandler': '$redis',
  CodeIgniter: `$benchmark $cacheTTL $path $useSafeOutput initializeKint() useSafeOutput() handleRequest()
    detectEnvironment() bootstrapEnvironment() startBenchmark() forceSecureAccess() displayCache() cachePage()
    generateCacheName() tryToRouteIt() determinePath() setPath() startController() display404errors() gatherOutput()
    callExit() $context $returnResponse resolvePlatformExtensions() $pageCache`,
  'Config\\AutoloadConfig': '$corePsr4 $coreClassmap $coreFiles',
  'Config\\BaseConfig': `$registrars $didDiscovery $moduleConfig setModules() $discovering $registrarFile
    parseEncryptionKey()`,
  'Config\\BaseService': `$instances $mocks $discovered $services discoverServices() buildServicesCache() $factories
    resetServicesCache()`,
  'Config\\DotEnv': 'setVariable() sanitizeValue() resolveNestedVariables() getVariable()',
  'Config\\Factories': `$options $basenames $instances locateClass() verifyPreferApp() verifyInstanceOf() $aliases
    $updated getComponentInstances() setComponentInstances() isUpdated()`,
  'Config\\Factory': '$default',
  'Config\\View': '$coreFilters $corePlugins',
  'Cookie\\Cookie': 'convertExpiresTimestamp() validateName() validatePrefix() validateSameSite()',
  'Cookie\\CookieStore': 'validateCookies() setRawCookie() setCookie()',
  'DataCaster\\Cast\\DatetimeCast': 'getDateTimeFormat()',
  'Database\\BaseBuilder': `$resetDeleteData $randomKeyword $countString $canLimitDeletes $canLimitWhereUpdates
    $supportedIgnoreStatements $joinTypes createAliasFromTable() _whereIn() _like() _like_statement()
    groupStartPrepare() groupEndPrepare() groupGetType() _insertBatch() validateInsert() _replace() validateUpdate()
    _updateBatch() _truncate() batchObjectToArray() isLiteral() resetRun() hasOperator() getOperator() cleanClone()
    $isLiteralStr $pregOperators addUnionStatement() removeAlias() unionInjection() $QBOptions batchExecute()
    _upsertBatch() fieldsFromQuery() formatValues() _deleteBatch()`,
  'Database\\BaseConnection': `$subdriver $cacheOn $cacheDir _close() _transBegin() _transCommit() _transRollback()
    _listTables() _listColumns() _fieldData() _indexData() _foreignKeyData() $pregEscapeChar $queryClass
    getDriverFunctionPrefix() _disableForeignKeyChecks() _enableForeignKeyChecks() foreignKeyDataToObjects() _ping()`,
  'Database\\BasePreparedQuery': '_prepare() _execute() _getResult() _close() isBinary()',
  'Database\\BaseResult': '$numRows',
  'Database\\BaseUtils': '_backup()',
  'Database\\Config': '$instances $factory ensureFactory()',
  'Database\\Forge': `$charset $createDatabaseStr $createDatabaseIfStr $checkDatabaseExistStr $dropDatabaseStr
    $createTableStr $createTableIfStr $createTableKeys $dropTableIfStr $renameTableStr $unsigned $null $default
    _createTable() _createTableAttributes() _dropTable() _alterTable() _processFields() _processColumn()
    _attributeType() _attributeUnsigned() _attributeDefault() _attributeUnique() _attributeAutoIncrement()
    _processPrimaryKeys() _processIndexes() _processForeignKeys() $dropConstraintStr $dropIndexStr $fkAllowActions
    dropKeyAsConstraint() _dropKeyAsConstraint()`,
  'Database\\MigrationRunner': '$lockTableChecked ensureLockTable() acquireMigrationLock() releaseMigrationLock()',
  'Database\\MySQLi\\Builder': '$escapeChar $supportedIgnoreStatements _updateBatch()',
  'Database\\MySQLi\\Connection': `$deleteHack _close() prepQuery() _listTables() _listColumns() _fieldData()
    _indexData() _foreignKeyData() _disableForeignKeyChecks() _enableForeignKeyChecks() _transBegin() _transCommit()
    _transRollback() $resultMode`,
  'Database\\MySQLi\\Forge': `$createDatabaseStr $createDatabaseIfStr $dropConstraintStr $createTableKeys $_unsigned
    $_quoted_table_options $_null _createTableAttributes() _alterTable() _processColumn() _processIndexes() $null`,
  'Database\\MySQLi\\PreparedQuery': '_prepare() _execute() _getResult() _close()',
  'Database\\MySQLi\\Utils': '_backup()',
  'Database\\Postgre\\Builder': `$randomKeyword $supportedIgnoreStatements _updateBatch() _truncate()
    _like_statement() _insertBatch() _upsertBatch() _deleteBatch()`,
  'Database\\Postgre\\Connection': `_close() _listTables() _listColumns() _fieldData() _indexData() _foreignKeyData()
    _disableForeignKeyChecks() _enableForeignKeyChecks() buildDSN() setClientEncoding() _transBegin() _transCommit()
    _transRollback() $service getDriverFunctionPrefix() _ping()`,
  'Database\\Postgre\\Forge': `$checkDatabaseExistStr $dropConstraintStr $_unsigned $_null _createTableAttributes()
    _alterTable() _processColumn() _attributeType() _attributeAutoIncrement() _dropTable() $dropIndexStr $null
    _dropKeyAsConstraint()`,
  'Database\\Postgre\\PreparedQuery': '$result _prepare() _execute() _getResult() parameterize() _close()',
  'Database\\Postgre\\Utils': '_backup()',
  'Database\\Query': 'matchNamedBinds() matchSimpleBinds() debugToolbarDisplay()',
  'Database\\SQLite3\\Builder': `$canLimitDeletes $canLimitWhereUpdates $supportedIgnoreStatements _replace()
    _truncate() $randomKeyword _updateBatch() _upsertBatch() _deleteBatch()`,
  'Database\\SQLite3\\Connection': `$_random_keyword _close() _listTables() _listColumns() _fieldData() _indexData()
    _foreignKeyData() _disableForeignKeyChecks() _enableForeignKeyChecks() _transBegin() _transCommit()
    _transRollback()`,
  'Database\\SQLite3\\Forge': `$_unsigned $_null _alterTable() _processColumn() _processIndexes() _attributeType()
    _attributeAutoIncrement() $dropIndexStr $null _processPrimaryKeys() _processForeignKeys()`,
  'Database\\SQLite3\\PreparedQuery': '$result _prepare() _execute() _getResult() _close()',
  'Database\\SQLite3\\Utils': '_backup()',
  'Debug\\BaseExceptionHandler': 'maskSensitiveData()',
  'Debug\\Exceptions': 'shutdownHandler() maskSensitiveData()',
  'Debug\\Timer': '$timers',
  'Email\\Email': `$SMTPConnect $encoding $SMTPAuth $protocols $baseCharsets $bitDepths $priorities $func_overload
    stringToArray() getMessageID() getEncoding() getContentType() setDate() getMimeMessage() writeHeaders()
    attachmentsHaveMultipart() appendAttachments() prepQuotedPrintable() unwrapSpecials() removeNLCallback()
    validateEmailForShell() SMTPEnd() SMTPConnect() sendCommand() SMTPAuthenticate() sendData() getSMTPData()
    getHostname() mimeTypes() strlen() substr() $SMTPAuthMethod isSMTPConnected()`,
  'Encryption\\Encryption': '$encrypter $hmacKey $handlers',
  'Encryption\\Handlers\\BaseHandler': '$config $logger substr()',
  'Encryption\\Handlers\\OpenSSLHandler': '$digestSize',
  'Encryption\\Handlers\\SodiumHandler': 'parseParams()',
  'Entity\\Entity': 'isMappedDbColumn() hasMappedProperty() $dataCaster dataCaster()',
  'Events\\Events': '$initialized $performanceLog $files getPerformanceLogs()',
  'Filters\\Filters': `$filters processGlobals() processMethods() processFilters() $modules $filtersClass
    $argumentsClass processAliasesToClass() $filterClassInstances`,
  'Format\\XMLFormatter': 'arrayToXML() normalizeXMLTag()',
  'HTTP\\CLIRequest': 'parseCommand()',
  'HTTP\\CURLRequest': `$redirectDefaults applyRequestHeaders() applyMethod() applyBody() setCURLOptions()
    $shareConnection`,
  'HTTP\\ContentSecurityPolicy': `$baseURI $childSrc $connectSrc $defaultSrc $fontSrc $formAction $frameAncestors
    $imageSrc $mediaSrc $objectSrc $pluginTypes $reportURI $sandbox $scriptSrc $styleSrc $manifestSrc $validSources
    $nonces $tempHeaders $reportOnlyHeaders addOption() generateNonces() buildHeaders() addToHeader() $frameSrc
    $styleNonce $scriptNonce $styleNonceTag $scriptNonceTag $autoNonce $CSPEnabled $directives $reportTo
    $scriptSrcElem $scriptSrcAttr $styleSrcElem $styleSrcAttr $workerSrc`,
  'HTTP\\Files\\FileCollection': 'populateFiles() createFileObject() fixFilesArray() getValueDotNotationSyntax()',
  'HTTP\\IncomingRequest': `$enableCSRF $oldInput detectURI() parseRequestURI() parseQueryString()
    removeRelativeDirectory()`,
  'HTTP\\Message': '$headers $headerMap $validProtocolVersions getHeaderName()',
  'HTTP\\Negotiate': 'getBestMatch() match() matchParameters() getBestLocaleMatch()',
  'HTTP\\RedirectResponse': 'ensureSession()',
  'HTTP\\Request': '$proxyIPs',
  'HTTP\\Response': `$statusCodes $CSPEnabled $cookiePrefix $cookieDomain $cookiePath $cookieSecure $cookieHTTPOnly
    $cookies formatBody()`,
  'HTTP\\SiteURI': 'setBaseURL() applyParts()',
  'HTTP\\URI': '$uriString $defaultPorts filterPath() applyParts() mergePaths() parseStr() setBaseURL() getBaseURL()',
  'HTTP\\UserAgent': `$platform $browser $version $mobile $robot $referrer compileData() setPlatform() setBrowser()
    setRobot() setMobile()`,
  'I18n\\Time': '$relativePattern $testNow hasRelativeKeywords()',
  'I18n\\TimeDifference': `$currentTime $testTime $eras $years $months $weeks $days $hours $minutes $seconds
    $difference`,
  'Images\\Handlers\\BaseHandler': `$verified $width $height $xAxis $yAxis $masterDim $textDefaults $resource
    calcAspectRatio() calcCropCoords() reproportion() $supportTransparency ensureResource() _flatten() _rotate()
    _flip() _text() _resize() _crop() _getWidth() _getHeight() process()`,
  'Images\\Handlers\\GDHandler': `_rotate() _flatten() _flip() _resize() _crop() process() createImage()
    ensureResource() getImageResource() _text() textOverlay() _getWidth() _getHeight()`,
  'Images\\Handlers\\ImageMagickHandler': `$resource _resize() _crop() _rotate() _flatten() _flip() process()
    getResourcePath() ensureResource() supportedFormatCheck() _text() _getWidth() _getHeight()`,
  'Log\\Handlers\\ErrorlogHandler': '$messageType errorLog()',
  'Log\\Logger': `$logLevels $loggableLevels $filePermissions $dateFormat $fileExt $handlers $handlerConfig $logCache
    $cacheLogs determineFile() cleanFileNames()`,
  Model: 'classToArray() fillPlaceholders() idValue()',
  'Pager\\PagerRenderer': 'updatePages() $perPageStart $perPageEnd updatePerPages()',
  'Router\\Attributes\\Cache': 'generateCacheKey()',
  'Router\\Attributes\\Restrict': 'checkEnvironment()',
  'Router\\RouteCollection': `$placeholders $routes $routesOptions $defaultHTTPMethods $currentSubdomain
    $currentOptions $fileLocator $moduleConfig localizeRoute() fillRouteParams() $prioritizeDetected
    loadRoutesOptions() $routesNames buildReverseRoute()`,
  'Router\\Router': `$filterInfo validateRequest() setDefaultController() $filtersInfo $autoRouter scanControllers()
    setMatchedRoute() $permittedURIChars $routeAttributes`,
  'Security\\Security': `$CSRFHash $CSRFExpire $CSRFTokenName $CSRFHeaderName $CSRFCookieName $CSRFRegenerate
    $cookiePath $cookieDomain $cookieSecure $filenameBadChars CSRFSetHash() $csrfProtection $tokenRandomize $tokenName
    $headerName $cookie $cookieName $expires $regenerate $redirect $samesite randomize() derandomize() isExpired()
    sendCookie() doSendCookie()`,
  'Session\\Handlers\\ArrayHandler': '$cache',
  'Session\\Handlers\\FileHandler': '$fileHandle $fileNew configureSessionIDRegex()',
  'Session\\Handlers\\RedisHandler': '$redis $lockKey $keyExists setSavePath()',
  'Session\\Session': `$sessionDriverName $sessionCookieName $sessionExpiration $sessionSavePath $sessionMatchIP
    $sessionTimeToUpdate $sessionRegenerateDestroy $cookieDomain $cookiePath $cookieSecure $cookie $cookieSameSite`,
  'Validation\\CreditCardRules': '$cards isValidLuhn()',
  'View\\Cell': '$cache determineClass() renderCell() renderSimpleClass()',
  'View\\Parser': `$noparseBlocks parseSingle() parsePair() parseComments() extractNoparse() insertNoparse()
    parseConditionals() replaceSingle() prepareReplacement() parsePlugins() objectToArray()`,
  'View\\View': `$loader $logger $debug $performanceData $viewsCount $currentSection getPerformanceData()
    logPerformance()`,
};
