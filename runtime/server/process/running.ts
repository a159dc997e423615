import type { HttpExchange } from '../http/exchange.js';

/** The requests that this process is running, for the limits on time and for shutting down. */
export const running: Set<HttpExchange> = new Set();
