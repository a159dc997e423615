export * from './dumping.js';
export * from './types.js';
