import { createHash } from 'node:crypto';

export interface LockStatements {
  /** On MySQL each gives one row, whose `ci_session_lock` says whether it worked. */
  acquire: string;
  release: string;
}

function quoted(text: string): string {
  return `'${text.replace(/[^\w.:,-]/g, '')}'`;
}

/** The advisory lock that CodeIgniter takes on a session, so that a PHP server and this one wait for each other. */
export function lockStatements(platform: 'mysql' | 'postgre', id: string, address?: string): LockStatements {
  if (platform === 'postgre') {
    const keys = [id, ...(address === undefined ? [] : [address])].map((key) => `hashtext(${quoted(key)})`).join(', ');
    return { acquire: `SELECT pg_advisory_lock(${keys})`, release: `SELECT pg_advisory_unlock(${keys})` };
  }
  const name = createHash('md5')
    .update(address === undefined ? id : `${id}_${address}`)
    .digest('hex');
  return {
    acquire: `SELECT GET_LOCK('${name}', 300) AS ci_session_lock`,
    release: `SELECT RELEASE_LOCK('${name}') AS ci_session_lock`,
  };
}
