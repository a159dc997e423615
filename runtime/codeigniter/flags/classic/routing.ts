import { flag } from '../flag.js';
import { before, since } from './steps.js';

export const routingFlags = {
  capitalisedFiles: since('3.0', 'Controller and model files start with a capital letter'),
  hiddenMethodIsBlank: before('1.6', 'A private or protected method gives an empty page, not a 404'),
  reservedInAnyCase: since('1.7', "The base controller's methods are reserved in any letter case"),
  methodNamedAsClassIsIndex: before('3.0', 'A method segment equal to the class segment means `index`'),
  methodCheckedFirst: since('3.0', 'An unknown method is noticed before the controller is built'),
  constructorIsNoPage: since('3.1.2', 'An old-style constructor cannot be reached by URL'),
  remapGetsSegments: since('2.0', '`_remap` also receives the remaining segments'),
  folderDropsArgument: since('1.5', 'A controller in a folder skips one more segment', '1.6'),
  nestedFolders: since('3.0', 'Controller folders nest, and one with no default controller is a 404'),
  routerProperty: since('1.7', 'Controllers have `$this->router`'),
  routerOwnsUri: before('1.6', 'The router holds the segments; `rsegments` has no implied `index`'),
  routerStartsItself: flag<boolean>("The router's constructor does the routing", {
    '1.4': true,
    '2.0': false,
    '3.0': true,
  }),
  anyMatchesSlash: before('3.0', '`:any` also matches slashes'),
  exactRouteWins: before('3.0.2', 'A route key equal to the whole URI beats every pattern'),
  firstRouteSkipped: before('1.6', 'The first route after `default_controller` is never tried as a pattern'),
  routeCallbacks: since('3.0', 'Routes may be closures or lists by HTTP verb, and dashes may be translated'),
  defaultControllerMethod: since('1.7', '`default_controller` may name a method'),
  notFoundOverride: flag<'none' | 'some' | 'all'>('Which 404s go to `404_override`', {
    '1.4': 'none',
    '2.0': 'some',
    '2.1': 'all',
  }),
  scaffolding: before('2.0', 'The scaffolding trigger is recognised; its pages are not carried over'),
  triggersReplacePaths: since('3.0', 'Under `enable_query_strings` paths are no longer routed'),
  uriSource: flag<'environment' | 'loneKey' | 'pathInfo' | 'requestUri' | 'parsedUrl'>(
    'Where `AUTO` looks for the URI first',
    { '1.4': 'environment', '1.5': 'loneKey', '1.6': 'pathInfo', '2.0': 'requestUri', '3.0': 'parsedUrl' },
  ),
  emptySegmentRefused: before('1.6', 'An empty segment counts as a disallowed character'),
  disallowedUri: flag<'quoted' | 'bare' | 'page'>('The answer to a disallowed character in the URI', {
    '1.4': 'quoted',
    '1.5': 'bare',
    '1.7': 'page',
  }),
  uriCharsAreRegex: since('3.0', '`permitted_uri_chars` is a raw character class'),
  uriCheckWithTriggers: flag<'paths' | 'both' | 'off'>('What is checked under `enable_query_strings`', {
    '1.4': 'paths',
    '1.5': 'both',
    '1.7': 'off',
  }),
  segmentEntities: since('1.7', '`$`, `(` and `)` in a segment become HTML entities', '3.0'),
  ruriSlashes: flag<'both' | 'leading' | 'none'>('The slashes around `ruri_string()`', {
    '1.4': 'both',
    '2.0': 'leading',
    '3.0': 'none',
  }),
  assocCacheShared: before('3.0', '`uri_to_assoc` and `ruri_to_assoc` share one answer per offset'),
};
