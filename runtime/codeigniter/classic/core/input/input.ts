import {
  PhpArray,
  Ref,
  asArray,
  bool,
  current,
  deref,
  describe,
  fromBytes,
  isArray,
  peek,
  ref,
  str,
  superglobals,
  toArray,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { parse_str } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { is_cli, mapValues, serverText } from '../common.js';
import { methodsWhen } from '../methods.js';
import { claimedAddress, isValidAddress } from './addresses.js';
import { COOKIE_PARTS, describedCookie, sendCookie, type CookieArguments } from './cookies.js';
import { InputSanitizer } from './sanitizer.js';

/** `a[b][c]` inside `array`. An empty `[]` ends the path. */
function followPath(array: Value, path: string): Mixed {
  const steps = (path.match(/^[^[]+|\[[^\]]*\]/g) ?? []).map((step) => step.replace(/^[[\]]+|[[\]]+$/g, ''));
  if (steps.length < 2) return null;
  return peek(array, ...(steps.includes('') ? steps.slice(0, steps.indexOf('')) : steps));
}

function filtered(input: CI_Input, value: Mixed, wanted: Value): Mixed {
  const { inputPaths, securityClass } = flags();
  if ((inputPaths && typeof wanted !== 'boolean' ? input._enable_xss : wanted) !== true) return value;
  return securityClass ? input.security.xss_clean(value) : input.xss_clean(value);
}

/** In 2.x `get` and `post` with no key give everything, if there is anything. */
function fetchField(input: CI_Input, fields: PhpArray, index: Value, xss: Value): Mixed {
  const { inputPaths, securityClass } = flags();
  const source = new Ref(fields);
  if (index != null || inputPaths || !securityClass || !bool(fields))
    return input._fetch_from_array(source, index, xss);
  return PhpArray.fromEntries(fields.keys().map((key) => [key, input._fetch_from_array(source, key, xss)]));
}

function titleCase(name: string): string {
  return name
    .toLowerCase()
    .replaceAll('_', '-')
    .replace(/(?<=^|-)[a-z]/g, (letter) => letter.toUpperCase());
}

/** What the visitor sent. */
export class CI_Input extends InputSanitizer {
  $ip_address: string | false = false;
  headers: PhpArray = new PhpArray();
  _raw_input_stream: string | null = null;
  _input_stream: PhpArray | null = null;

  /** The request's body. */
  get raw_input_stream(): string {
    return (this._raw_input_stream ??= fromBytes(current().exchange.body()));
  }

  _fetch_from_array(array: Ref, index: Value = null, xss_clean: Value = null): Mixed {
    const { inputPaths, absentValue } = flags();
    const source = deref(array);
    if (inputPaths && (index == null || isArray(index))) {
      const keys = index == null ? toArray(source).keys() : asArray(index).values();
      return PhpArray.fromEntries(keys.map((key) => [key, this._fetch_from_array(array, key, xss_clean)]));
    }
    const value = peek(source, index) ?? (inputPaths ? followPath(source, str(index)) : null);
    return value === null ? absentValue : filtered(this, value, xss_clean);
  }

  /** A parameter of the query string. */
  get(index: Value = null, xss_clean: Value = null): Mixed {
    return fetchField(this, superglobals._GET, index, xss_clean);
  }

  /** A posted field. */
  post(index: Value = null, xss_clean: Value = null): Mixed {
    return fetchField(this, superglobals._POST, index, xss_clean);
  }

  /** A posted field, or else a parameter of the query string. */
  post_get(index: Value = '', xss_clean: Value = null): Mixed {
    return peek(superglobals._POST, index) === null ? this.get(index, xss_clean) : this.post(index, xss_clean);
  }

  /** A parameter of the query string, or else a posted field. Before 3.0 the posted field wins. */
  get_post(index: Value = '', xss_clean: Value = null): Mixed {
    if (!flags().inputPaths) return this.post_get(index, xss_clean);
    return peek(superglobals._GET, index) === null ? this.post(index, xss_clean) : this.get(index, xss_clean);
  }

  /** A cookie. */
  cookie(index: Value = null, xss_clean: Value = null): Mixed {
    return this._fetch_from_array(new Ref(superglobals._COOKIE), index, xss_clean);
  }

  /** An entry of `$_SERVER`. */
  server(index: Value = null, xss_clean: Value = null): Mixed {
    return this._fetch_from_array(new Ref(superglobals._SERVER), index, xss_clean);
  }

  /** A field of a form-encoded body, whatever the request's method. */
  input_stream(index: Value = null, xss_clean: Value = null): Mixed {
    const fields = ref(this._input_stream);
    if (!isArray(fields.value)) parse_str(this.raw_input_stream, fields);
    this._input_stream = fields.value;
    return this._fetch_from_array(fields, index, xss_clean);
  }

  /** Sets a cookie for `expire` seconds, or with no lifetime deletes it. `name` may be an array of all the arguments. */
  set_cookie(
    name: Value = '',
    value: Value = '',
    expire: Value = '',
    domain: Value = '',
    path: Value = '/',
    prefix: Value = '',
    secure: Value = null,
    httponly: Value = null,
    samesite: Value = null,
  ): void {
    const given: CookieArguments = { name, value, expire, domain, path, prefix, secure, httponly, samesite };
    if (isArray(name)) for (const part of COOKIE_PARTS) given[part] = peek(name, part) ?? given[part];
    sendCookie(describedCookie(given));
  }

  /** The visitor's address, or `0.0.0.0`. */
  ip_address(): string {
    if (this.$ip_address !== false) return this.$ip_address;
    const address = claimedAddress((candidate) => this.valid_ip(candidate));
    return (this.$ip_address = this.valid_ip(address) ? address : '0.0.0.0');
  }

  /** Whether `ip` is an address, and if `which` is `ipv4` or `ipv6`, one of that kind. */
  valid_ip(ip: Value, which: Value = ''): boolean {
    return isValidAddress(str(ip), str(which).toLowerCase());
  }

  /** The `User-Agent` header. */
  user_agent(xss_clean: Value = null): Mixed {
    return this._fetch_from_array(new Ref(superglobals._SERVER), 'HTTP_USER_AGENT', flags().inputPaths && xss_clean);
  }

  /** Every header of the request. */
  request_headers(xss_clean: Value = false): PhpArray {
    const { inputPaths } = flags();
    if (!this.headers.size) {
      for (const [name, value] of current().exchange.headers())
        this.headers.set(inputPaths ? name : titleCase(name), value);
    }
    return mapValues(this.headers, (value) => filtered(this, value, xss_clean));
  }

  /** One header of the request. Before 3.0 its name must be in `Title-Case`. */
  get_request_header(index: Value, xss_clean: Value = false): Mixed {
    const { inputPaths, absentValue } = flags();
    if (!this.headers.size) this.request_headers();
    const wanted = str(index).toLowerCase();
    const value = inputPaths
      ? this.headers.entries().findLast(([name]) => `${name}`.toLowerCase() === wanted)?.[1]
      : this.headers.get(index);
    return value == null ? absentValue : filtered(this, value, xss_clean === true);
  }

  /** Whether `X-Requested-With` says that a script sent the request. */
  is_ajax_request(): boolean {
    const sender = serverText('HTTP_X_REQUESTED_WITH');
    return flags().inputPaths ? sender.toLowerCase() === 'xmlhttprequest' : sender === 'XMLHttpRequest';
  }

  is_cli_request(): boolean {
    return is_cli();
  }

  /** The request's method, in lower case unless `upper`. */
  method(upper: Value = false): string {
    const method = str(this.server('REQUEST_METHOD'));
    return bool(upper) ? method.toUpperCase() : method.toLowerCase();
  }

  static {
    describe(
      this,
      methodsWhen({
        'get server': (release) => release.inputGetAndServer,
        get_post: (release) => release.inputGetPost,
        'xss_clean filename_security': (release) => !release.securityClass,
        'set_cookie request_headers get_request_header is_ajax_request is_cli_request': (release) =>
          release.securityClass,
        'post_get input_stream method': (release) => release.inputPaths,
      }),
    );
  }
}
