export * from './strings/index.js';
