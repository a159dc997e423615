// A worker that counts visits in one session, with data that grows and shrinks: `node session-worker.js FOLDER ID TIMES`.
import { PhpArray, Program, runRequest, superglobals } from '../../dist/runtime/php/core.js';
import { session_start } from '../../dist/runtime/php/library/system/session/lifecycle.js';

const [folder, id, times] = process.argv.slice(2);
const program = new Program({
  php: '8.2',
  root: folder,
  ini: { 'session.save_path': folder, 'session.gc_probability': '0' },
});
const exchange = { sapi: 'cli', variables: () => new PhpArray().set('PHPSESSID', id), log: console.error };

for (let visit = 0; visit < Number(times); visit++) {
  await runRequest(program, exchange, async () => {
    await session_start();
    const count = superglobals._SESSION.get('count') + 1;
    superglobals._SESSION.set('count', count).set('padding', 'x'.repeat(count % 2 ? 200_000 : 10));
  });
  if (visit === 3) console.log('running');
}
