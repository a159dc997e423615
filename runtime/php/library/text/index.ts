export * from './ctype/index.js';
export * from './filter/index.js';
export * from './html/index.js';
export * from './iconv/index.js';
export * from './mbstring/index.js';
export * from './pcre/index.js';
export * from './strings/index.js';
export * from './url/index.js';
