// What both lines do on a link beyond running the app's statement.
import { SqlError, type Link, type Reply } from '../../database/index.js';
import { PhpError, int, raise, type MaybePromise } from '../../php/core.js';

const USES_SEQUENCE = /\b(?:insert|nextval)\b/i;
const INSERTS_INTO = /\binsert\s+into\s+(?:"?\w+"?\.)?"?(\w+)/i;

/** By table, and under `''` for the latest. */
const sequenceValues = new WeakMap<Link, Map<string, number>>();

/** `insert_id()` is synchronous, so PostgreSQL is asked for the value straight after each insert. */
async function rememberSequence(link: Link, sql: string): Promise<void> {
  // Asking when there is no value is an error, which would fail the app's transaction.
  const guarded = link.inTransaction;
  if (guarded) void link.send('SAVEPOINT last_value');
  const asked = link.send('SELECT LASTVAL()');
  await (guarded ? link.send('ROLLBACK TO last_value; RELEASE last_value') : undefined);
  const outcome = await asked;
  if (outcome instanceof SqlError) return;
  const value = int(outcome.rows[0][0]);
  const values = sequenceValues.get(link) ?? new Map<string, number>();
  sequenceValues.set(link, values.set('', value).set(INSERTS_INTO.exec(sql)?.[1] ?? '', value));
}

/** Runs the app's statement. */
export function execute(link: Link, sql: string, several: boolean = false): MaybePromise<Reply | null> {
  const reply = link.query(sql, several ? { several } : undefined);
  if (link.target.engine !== 'postgres' || !USES_SEQUENCE.test(sql)) return reply;
  return Promise.resolve(reply).then(async (settled) => {
    if (settled) await rememberSequence(link, sql);
    return settled;
  });
}

/** PostgreSQL's last generated key: of any table, or of the one that `name`, a table or its sequence, stands for. */
export function lastSequenceValue(link: Link, name: string = ''): number {
  const values = sequenceValues.get(link);
  const bare = name.replaceAll('"', '').replace(/^\w+\./, '');
  const owner = [...(values?.keys() ?? [])]
    .filter((table) => table && bare.startsWith(`${table}_`))
    .toSorted()
    .at(-1);
  const value = values?.get(bare) ?? (owner ? values!.get(owner) : undefined);
  return value ?? raise(PhpError, `No insert on this connection has generated a key${name && ` for ${name}`}.`);
}

/** Runs statements in turn until one fails. */
export async function executeAll(link: Link | undefined, statements: readonly string[]): Promise<boolean> {
  for (const sql of statements) if (!(await link?.query(sql))) return false;
  return true;
}
