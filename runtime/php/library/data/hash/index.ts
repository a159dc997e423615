export * from './digests.js';
export * from './mhash.js';
