export * from './addresses.js';
export * from './encoding.js';
export {
  PHP_URL_FRAGMENT,
  PHP_URL_HOST,
  PHP_URL_PASS,
  PHP_URL_PATH,
  PHP_URL_PORT,
  PHP_URL_QUERY,
  PHP_URL_SCHEME,
  PHP_URL_USER,
  parse_url,
} from './parse-url.js';
