// The runtime loads these on first use, so a project installs only those that its code or settings name.

const SIGNS: Readonly<Record<string, RegExp>> = {
  mysql2: /['"]mysqli?['":]|=\s*MySQLi\b|\bmysqli?_\w+\(|\bmysqli\b,/i,
  pg: /['"](?:postgre|pgsql)['":]|=\s*Postgre\b|\bpg_\w+\(/i,
  'better-sqlite3': /['"]sqlite3?['":]|=\s*SQLite3\b|\bSQLite(?:3|Database)\b,|\bsqlite_\w+\(/i,
  ioredis: /['"]redis['"]|RedisHandler|\bRedis\b,|=\s*redis\b/i,
  nodemailer:
    /(?:library|libraries|service)\b[^;]{0,300}['"]email['"]|\.email\.\w+\(|\bCI_Email\b|(?:\b|_)(?:e?mail|emailer)\(/i,
  sharp: /image_lib|service\(['"]image['"]|\.image\(|\bimage(?:createfrom)?webp\b/i,
  'opentype.js': /image(?:ttf|ft)|create_captcha/i,
  'node-forge': /\bopenssl_pkcs(?:7|12)_\w+\(/,
  'sodium-native': /\bsodium_\w/,
  'seek-bzip': /\bbz(?:decompress|open)\(/,
  ldapts: /\bldap_\w+\(/,
  'basic-ftp': /['"]ftp['"]|\.ftp\./i,
};

export const OPTIONAL_PACKAGES: readonly string[] = Object.keys(SIGNS);

const COMMENT_LINE = /^\s*(?:\/\/|\/?\*|\||#).*$/gm;

/** Every 4.x app has a database group for tests, and a list of all the cache handlers. */
const STOCK_SETTINGS =
  /^ {2}(?:override )?(?:tests|validHandlers)\b[^=\n]*= [^;]*;|^import .*\bRedisHandler\b.*$|^ +RedisHandler,$/gm;

/** `texts` are the converted modules and the `.env` file. */
export function packagesUsed(texts: readonly string[]): string[] {
  const code = texts.map((text) => text.replace(COMMENT_LINE, '').replace(STOCK_SETTINGS, ''));
  return OPTIONAL_PACKAGES.filter((name) => code.some((text) => SIGNS[name].test(text)));
}
