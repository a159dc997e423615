export * from './ciphers.js';
export * from './constants.js';
export { openssl_error_string } from './errors.js';
export {
  OpenSSLAsymmetricKey,
  openssl_free_key,
  openssl_get_privatekey,
  openssl_get_publickey,
  openssl_pkey_export,
  openssl_pkey_free,
  openssl_pkey_get_details,
  openssl_pkey_get_private,
  openssl_pkey_get_public,
  openssl_pkey_new,
} from './keys.js';
export * from './signatures.js';
