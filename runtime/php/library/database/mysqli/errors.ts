import type { SqlError } from '../../../../database/index.js';
import { RuntimeException, describe, perRequest, phpAtLeast, toInt, warning, type Mixed } from '../../../core.js';
import { MYSQLI_REPORT_ERROR, MYSQLI_REPORT_STRICT } from './constants.js';

export const mysqliState: () => { reportMode: number; connectError: SqlError | null } = perRequest(() => ({
  reportMode: phpAtLeast(8, 1) ? MYSQLI_REPORT_ERROR | MYSQLI_REPORT_STRICT : 0,
  connectError: null,
}));

export class mysqli_sql_exception extends RuntimeException {
  sqlstate: Mixed = '00000';

  getSqlState(): string {
    return this.sqlstate;
  }

  static {
    describe(this, { protected: ['sqlstate'] });
  }
}

export class mysqli_driver {
  get report_mode(): number {
    return mysqliState().reportMode;
  }

  set report_mode(mode: number) {
    mysqliState().reportMode = toInt(mode);
  }
}

export function mysqliException({ code, sqlState, message }: SqlError): mysqli_sql_exception {
  return Object.assign(new mysqli_sql_exception(), { code, message, sqlstate: sqlState });
}

/** Throws, warns or keeps quiet, as `mysqli_report` says. A failure to connect is never quiet. */
export function reportFailure(caller: string, error: SqlError, connecting: boolean = false): false {
  const { reportMode } = mysqliState();
  if (!connecting && !(reportMode & MYSQLI_REPORT_ERROR)) return false;
  if (reportMode & MYSQLI_REPORT_STRICT) throw mysqliException(error);
  warning(`${caller}(): (${error.sqlState}/${error.code}): ${error.message}`);
  return false;
}
