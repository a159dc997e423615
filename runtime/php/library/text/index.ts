export * from './strings/index.js';
export * from './pcre/index.js';
