// What is never served, even from a public folder, unless the configuration names that very file.

const SOURCE = /\.(?:php\w?|phtml|phar|pht|inc|[cm]?tsx?)(?:[.~]|$)/i;
const DATA =
  /\.(?:sql|dump|sqlite3?|s?db3?|log|env|ini|conf|bak|old|orig|swp|pem|key|sh|conflict)(?:-\w+|\.(?:gz|bz2|xz|zip))?$|~$/i;
const KNOWN =
  /^(?:composer\.(?:json|lock)|package(?:-lock)?\.json|tsconfig\.json|reignite\..*|(?:php)?_?errors?_log|env|Dockerfile.*|docker-compose.*|FINDINGS\.md|web\.config|phpunit\.xml.*|(?:ci_)?sess(?:ion)?_?[\w,-]{20,})$/i;
const WEB_ASSET = /\.(?:css|m?js|png|jpe?g|gif|svg|ico|webp|avif|bmp|woff2?|ttf|otf|eot|swf|mp[34]|ogg|wav|webm)$/i;

/** A segment that is hidden, climbs, or means another file on some disk: `.env`, `..`, `a.ts.`, `a::$DATA`, `A~1`. */
export function isOddSegment(segment: string): boolean {
  return (
    segment !== '.well-known' && (segment.includes('\0') || /^$|^\.|[. ]$|\\|::|^\w{1,6}~\d(?:\.|$)/.test(segment))
  );
}

export function isPrivateName(name: string): boolean {
  // `jquery.inc.min.js` is a script for the browser, whatever stands before its extension.
  return !WEB_ASSET.test(name) && (SOURCE.test(name) || DATA.test(name) || KNOWN.test(name));
}

/** Session and log files can have any name. */
export function isInPrivateFolder(path: string): boolean {
  return /(?:^|\/)(?:(?:ci_)?sessions?|logs?)\/[^/.]*$/i.test(path);
}

/** The only kinds of file that are served from inside the application, system and vendor folders. */
export function isWebAsset(name: string): boolean {
  return WEB_ASSET.test(name);
}
