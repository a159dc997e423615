export { OpenSSLCertificate } from './certificates/certificate.js';
export * from './certificates/pkcs12.js';
export * from './certificates/pkcs7.js';
export * from './certificates/requests.js';
export * from './certificates/x509.js';
export * from './ciphers.js';
export * from './constants.js';
export { openssl_get_curve_names, openssl_open, openssl_pkey_derive, openssl_seal } from './envelopes.js';
export { openssl_error_string } from './errors.js';
export {
  OpenSSLAsymmetricKey,
  openssl_free_key,
  openssl_get_privatekey,
  openssl_get_publickey,
  openssl_pkey_export,
  openssl_pkey_export_to_file,
  openssl_pkey_free,
  openssl_pkey_get_details,
  openssl_pkey_get_private,
  openssl_pkey_get_public,
  openssl_pkey_new,
} from './keys.js';
export * from './signatures.js';
