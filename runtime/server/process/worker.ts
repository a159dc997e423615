// The entry point of a worker process.
import { Refusal } from '../refusal.js';
import { startServer } from './start.js';

try {
  await startServer(process.argv[2]);
} catch (error) {
  console.error(error instanceof Refusal ? `reignite: ${error.message}` : error);
  process.exit(1);
}
