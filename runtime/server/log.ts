export interface LogEntry {
  level: 'info' | 'warn' | 'error';
  message: string;
  request?: { id: string; method: string; path: string };
  status?: number;
  milliseconds?: number;
}

export type Logger = (entry: LogEntry) => void;

/** One JSON object a line, on stderr. */
export function logToStderr(entry: LogEntry): void {
  process.stderr.write(`${JSON.stringify({ time: new Date().toISOString(), pid: process.pid, ...entry })}\n`);
}
