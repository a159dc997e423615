export * from './incremental.js';
export * from './whole.js';
export * from './inflating.js';
