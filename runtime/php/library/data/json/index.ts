export * from './constants.js';
export * from './decode.js';
export * from './encode.js';
export { JsonException, json_last_error, json_last_error_msg } from './errors.js';
