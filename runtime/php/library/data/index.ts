export * from './arrays/index.js';
export * from './dates/index.js';
export * from './hash/index.js';
export * from './json/index.js';
export * from './math/index.js';
export * from './serialize/index.js';
export * from './variables/index.js';
