// `reignite/server`
export { createApp } from './app.js';
export { runCommand, type CommandOptions } from './command-line.js';
export { defineConfig, type Config, type Limits } from './config.js';
export { trustProxy } from './http/trust-proxy.js';
export type { LogEntry, Logger } from './log.js';
export { listen, type ListenOptions } from './process/listen.js';
