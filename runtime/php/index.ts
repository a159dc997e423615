// `reignite/php`
export * from './language.js';
export * from './library/index.js';
