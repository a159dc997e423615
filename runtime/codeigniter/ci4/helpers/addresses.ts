// How releases before 4.4, whose request has no `SiteURI`, build the app's addresses.
import { InvalidArgumentException, bool, clone, raise, str, type Mixed, type Value } from '../../../php/core.js';
import { flags } from '../../versions.js';
import type { IncomingRequest } from '../http/incoming-request.js';
import { joinUrl, urlParts, withoutDotSegments } from '../uri/paths.js';
import { allowedHost } from '../uri/route-path.js';
import { URI } from '../uri/uri.js';
import { make } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { strip, stripEnd } from '../wiring/reading.js';
import { request } from '../wiring/services.js';

function ownBase(settings: Mixed): string {
  const base = `${stripEnd(str(settings.baseURL), '/ ')}/`;
  const host = allowedHost(settings.allowedHostnames);
  return host ? base.replace(urlParts(base)?.host ?? '', host) : base;
}

/** The address of a path below the base URL and an index page. */
export function addressOf(relative: string, settings: Mixed, indexPage: string): URI {
  if (!bool(settings.baseURL)) raise(InvalidArgumentException, '_get_uri() requires a valid baseURL.');
  const full = relative.includes('://') ? make(URI, relative) : null;
  const path = withoutDotSegments(
    full ? joinUrl('', '', full.getPath(), full.getQuery(), full.getFragment()) : relative,
  );
  const uri = make(URI, ownBase(settings) + indexPage + (indexPage && /^[^/?]/.test(path) ? '/' : '') + path);
  return bool(settings.forceGlobalSecureRequests) ? uri.setScheme('https') : uri;
}

export function spelledOut(uri: URI, scheme: Value): string {
  const url = joinUrl(
    str(scheme ?? uri.getScheme()),
    uri.getAuthority(),
    uri.getPath(),
    uri.getQuery(),
    uri.getFragment(),
  );
  return scheme === '' && flags().protocolRelativeUrls ? `//${url}` : url;
}

/** Before 4.1.2 a path is resolved against the base URL, so a full URL comes back itself. */
export function resolvedAgainstBase(relative: string, scheme: Value): string {
  const base = make(URI, ownBase(request().config));
  const uri = bool(strip(relative, '/')) ? base.resolveRelativeURI(strip(relative, '/')) : base;
  const secure = !request().isCLI() && request().isSecure();
  return stripEnd(str(uri.setScheme(bool(scheme) ? scheme : secure ? 'https' : uri.getScheme())), '/ ');
}

export function oldestSiteUrl(relative: string, scheme: Value, settings: Mixed): string {
  const uri = make(
    URI,
    `${resolvedAgainstBase('', null)}/${stripEnd(str(settings.indexPage), '/')}${bool(relative) ? `/${relative}` : ''}`,
  );
  return str(bool(scheme) ? uri.setScheme(scheme) : uri);
}

export function currentAddress(incoming: IncomingRequest): URI {
  const settings = configOf('App');
  const uri = incoming.getUri();
  if (!flags().urlsResolveRelatively)
    return addressOf(
      incoming.getPath() + joinUrl('', '', '', uri.getQuery(), uri.getFragment()),
      settings,
      str(settings.indexPage),
    );
  const folder = urlParts(str(settings.baseURL))?.path;
  return folder ? clone(uri).setPath(`${stripEnd(folder, '/ ')}/${uri.getPath()}`) : clone(uri);
}
