export * from './incremental.js';
export * from './whole.js';
