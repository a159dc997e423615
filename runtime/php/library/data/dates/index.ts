export { gettimeofday, hrtime, microtime, time } from './clock.js';
