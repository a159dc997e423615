// Reports are mailed and attached to tickets, so passwords, keys and cookies are taken out of all that goes in.
import { decoded, type PlannedRequest } from '../../verify/requests/request.js';

/** In the languages that these apps are most often written in. Each starts with a letter, which keeps the search fast. */
const SECRET_WORD = `(?:${[
  String.raw`pass(?<!(?:by|com|sur)pass)(?!enger|ive|port|ed\b)|pwd|pw\b`,
  String.raw`senha|contrase|clave|sandi|mdp\b|kennwort|wachtwoord|has[lł]o`,
  String.raw`secret|salt|token|credential|signature|cookie|csrf|xsrf|sess(?:ion)?_?id|auth(?!or\b|ors|or_)`,
  // `$key` is most often an array's.
  String.raw`key(?:_|(?<=[_-]key)|(?<=[a-z]{3}key)\b|\b(?=['"]?\]?\s*(?:=>|=[^=>]|:)))`,
].join('|')})`;
const SECRET_NAME = new RegExp(`${SECRET_WORD}|^(?:key|sig|code|otp|pin|sid|hash|.*sess.*)$`, 'i');
const QUOTED = String.raw`(?<quote>['"\x60])(?<value>(?:\\.|(?!\k<quote>)[^\\\n]){1,4000})\k<quote>`;

/** A secret's name, then what gives it a value or compares it with one, in PHP or in its TypeScript. */
const ASSIGNED = new RegExp(
  String.raw`${SECRET_WORD}[\w-]{0,40}['"]?[\])]{0,3}(?:: [\w |]{1,30}(?= =))?\s{0,40}(?:=>|[=!]==?|=|:|,|\(|\?\?)\s{0,40}(?:process\.env\.\w+ \?\? |md5\(|sha1\()?${QUOTED}`,
  'gi',
);
/** Calls that take a password by position. */
const LOGIN_CALL =
  /(?:connect|login|authenticate|\bauth|ldap_bind|mysqli|\bPDO|password_hash|Credentials?|USERPWD)\s?[(,](?:[^()]|\([^()]{0,200}\)){0,400}/gi;
const STRING = new RegExp(QUOTED, 'g');
/** What leads up to a secret, and the secret. */
const ANYWHERE: readonly RegExp[] = [
  /(PRIVATE KEY-----)([^-]{1,8000})/g,
  /(:\\?\/\\?\/[^\s:/@'"]{0,80}:)([^\s/'"]{1,200})(?=@)/g,
  /(B(?:earer|asic) )([\w+/=.-]{12,})/g,
  /(\$(?:2[abxy]|argon2id?|[156P])\$)([\w$./+=,]{20,})/g,
];
const IN_QUERY = /([?&;][\w%[\].-]{1,80}=)([^&\s'"<>#;\\]+)/g;
/** The lower-case and the upper-case hexadecimal of a key, and base64. */
const LONG_WORD = /(?<![\w+=-])[\w+=-]{20,}/g;
const COOKIE_VALUE = /(?<=^set-cookie: [^=\n]*=)(?!\{varies\})[^;\n]+/gm;
const FIELD_TAG = /<(?:input|meta)\s[^<>]*>/gi;
const COMMENT_LINE = /^[ \t]*(?:\/\/|#|\/?\*).*/gm;
const UNQUOTED = new RegExp(String.raw`(${SECRET_WORD}\w{0,20}\s?[:=]\s?)[^\s'"=>$]\S*`, 'gi');

function isKeyLike(word: string): boolean {
  const changes = word.match(/\d[a-z]|[a-z]\d/gi)?.length ?? 0;
  return changes >= 3 || (changes > 0 && (word.match(/[a-z][A-Z]/g)?.length ?? 0) >= word.length / 6);
}

function inAnyText(text: string, hide: (secret: string) => string): string {
  const named = text.replace(IN_QUERY, (whole, name, value) =>
    SECRET_NAME.test(decoded(name.slice(1, -1))) ? name + hide(value) : whole,
  );
  return ANYWHERE.reduce(
    (rest, pattern) => rest.replace(pattern, (_, start, secret) => start + hide(secret)),
    named,
  ).replace(LONG_WORD, (word) => (isKeyLike(word) ? hide(word) : word));
}

function assigned(text: string, hide: (secret: string) => string): string {
  return text.replace(ASSIGNED, (whole, quote, value) => `${whole.slice(0, -value.length - 1)}${hide(value)}${quote}`);
}

/** PHP or TypeScript. Its lines keep their numbers. */
export function redactCode(code: string): string {
  const hide = (secret: string): string => `…${secret.replace(/[^\n]/g, '')}`;
  const calls = code.replace(LOGIN_CALL, (call) => call.replace(STRING, '$<quote>…$<quote>'));
  return inAnyText(assigned(calls, hide), hide).replace(COMMENT_LINE, (line) => line.replace(UNQUOTED, '$1…'));
}

/** Settings are left out whole, since any of their values may be a secret. These few hold only wiring. */
export function holdsSettings(path: string): boolean {
  const isSettings =
    /(?:^|\/)config\/|(?:^|\/)[\w.-]*(?:config|settings|credentials|secrets?|koneksi|conexao|conexion|db)(?:\.inc)?\.php$/i.test(
      path,
    );
  const isCode = /(?:^|\/)(?:controllers|models|views|language)\//i.test(path);
  return isSettings && !isCode && !/\/(?:routes|autoload|hooks|filters|form_validation|validation)\.php$/i.test(path);
}

const MOST_KNOWN = 200;

/** For a run of `verify`. Each secret gets a number, so that a diff still shows that two of them differ. */
export class Redactor {
  readonly #passwords: Set<string> = new Set();
  readonly #cookies: Set<string> = new Set();
  readonly #numbers: Map<string, number> = new Map();

  readonly #hide = (secret: string): string => {
    if (/^\{(?:hidden|masked|varies)/.test(secret)) return secret;
    if (!this.#numbers.has(secret)) this.#numbers.set(secret, this.#numbers.size + 1);
    return `{hidden-${this.#numbers.get(secret)}}`;
  };

  #note(known: Set<string>, value: string): void {
    const escaped = value
      .replaceAll('&', '&amp;')
      .replaceAll('<', '&lt;')
      .replaceAll('>', '&gt;')
      .replaceAll('"', '&quot;');
    for (const spelling of [value, decoded(value), escaped, encodeURIComponent(value.toWellFormed())])
      known.add(spelling);
    for (const oldest of known) if (known.size > MOST_KNOWN) known.delete(oldest);
  }

  noteCookie(value: string): void {
    if (value.length >= 8) this.#note(this.#cookies, value);
  }

  /** A page may repeat what was typed into it. */
  noteRequest({ path, headers = {}, body = '' }: PlannedRequest): void {
    const text = Buffer.from(body, 'latin1').toString();
    const fields = [
      ...new URLSearchParams(path.replace(/^[^?]*/, '')),
      ...(/urlencoded/.test(headers['content-type'] ?? '') ? new URLSearchParams(text) : []),
      ...[...text.matchAll(/"([\w[\]-]+)"(?:\s*:\s*"([^"]+)|\r\n\r\n(.+))/g)].map(([, name, json, part]) => [
        name,
        json ?? part,
      ]),
      ...Object.entries(headers).map(([name, value]) => [name, value.replace(/^(?:Bearer|Basic) /, '')]),
    ];
    for (const [name, value] of fields) {
      if (value.length < 4 || !SECRET_NAME.test(name)) continue;
      this.#note(
        /csrf|xsrf|token|cookie|code|key/i.test(name) && value.length >= 8 ? this.#cookies : this.#passwords,
        value,
      );
    }
  }

  #known(text: string): string {
    const present = [...this.#passwords, ...this.#cookies].filter((secret) => text.includes(secret));
    return present
      .sort((a, b) => b.length - a.length)
      .reduce((rest, secret) => rest.replaceAll(secret, this.#hide), text);
  }

  /** CodeIgniter also passes names and values as segments: `/api/key/abc`. */
  url(url: string): string {
    const segments = url.replace(/(?<=\/(?:pass(?:word)?|senha|token|secret|api_?key|key)\/)[^/?]{6,}/gi, this.#hide);
    return this.#known(inAnyText(segments, this.#hide));
  }

  /** A body, or headers a line each. */
  page(text: string): string {
    const fields = text.replace(FIELD_TAG, (tag) => {
      const isSecret =
        /type\s*=\s*['"]?password/i.test(tag) ||
        SECRET_NAME.test(/\sname\s*=\s*['"]?([^'"\s>]*)/i.exec(tag)?.[1] ?? '');
      return isSecret
        ? tag.replace(
            /(?<=\s(?:value|content)\s*=\s*)(['"])(.+?)\1/i,
            (_, quote, value) => quote + this.#hide(value) + quote,
          )
        : tag;
    });
    const headers = fields
      .replace(COOKIE_VALUE, this.#hide)
      .replace(/^([\w-]+): (.+)/gm, (whole, name, value) =>
        name !== 'set-cookie' && SECRET_NAME.test(name) ? `${name}: ${this.#hide(value)}` : whole,
      );
    return this.#known(inAnyText(assigned(headers, this.#hide), this.#hide));
  }
}
