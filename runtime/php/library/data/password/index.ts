export * from './crypt.js';
export * from './passwords.js';
