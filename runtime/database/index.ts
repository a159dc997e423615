export * from './connection.js';
export * from './cursor.js';
export * from './link.js';
export * from './mysql/escape.js';
export * from './mysql/types.js';
export * from './placeholders.js';
export * from './targets.js';
