export { __PHP_Incomplete_Class } from './incomplete-class.js';
export { serialize } from './serialize.js';
export { unserialize } from './unserialize.js';
