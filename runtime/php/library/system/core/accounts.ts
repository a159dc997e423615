// The system's users and groups, as far as its files list them.
import { existsSync, readFileSync } from 'node:fs';
import { PhpArray, arr, str, toInt, type Value } from '../../../core.js';

function record(file: string, column: number, wanted: string): string[] | undefined {
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n') : [];
  return lines.map((line) => line.split(':')).find((fields) => fields.length > 3 && fields[column] === wanted);
}

function user(column: number, wanted: string): PhpArray | false {
  const [name, passwd, uid, gid, gecos, dir, shell] = record('/etc/passwd', column, wanted) ?? [];
  return name !== undefined && arr({ name, passwd, uid: Number(uid), gid: Number(gid), gecos, dir, shell });
}

function group(column: number, wanted: string): PhpArray | false {
  const [name, passwd, gid, members] = record('/etc/group', column, wanted) ?? [];
  return (
    name !== undefined &&
    arr({ name, passwd, members: PhpArray.list(members.split(',').filter(Boolean)), gid: Number(gid) })
  );
}

export function posix_getpwuid(user_id: Value): PhpArray | false {
  return user(2, String(toInt(user_id)));
}

export function posix_getpwnam(username: Value): PhpArray | false {
  return user(0, str(username));
}

export function posix_getgrgid(group_id: Value): PhpArray | false {
  return group(2, String(toInt(group_id)));
}

export function posix_getgrnam(name: Value): PhpArray | false {
  return group(0, str(name));
}

export function posix_getegid(): number {
  return process.getegid!();
}
