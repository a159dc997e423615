import { helperFlags } from './classic/helpers.js';
import { inputFlags } from './classic/input.js';
import { lifecycleFlags } from './classic/lifecycle.js';
import { loaderFlags } from './classic/loader.js';
import { routingFlags } from './classic/routing.js';

export const classicFlags = { ...lifecycleFlags, ...routingFlags, ...inputFlags, ...loaderFlags, ...helperFlags };
