import type { SqlError } from '../../../../database/index.js';
import { PhpArray, RuntimeException, warning, type Mixed } from '../../../core.js';

export const ErrorMode = { silent: 0, warning: 1, exception: 2 } as const;

const STATES: Readonly<Record<string, string>> = {
  '01000': 'Warning',
  '08006': 'Connection failure',
  '08S01': 'Communication link failure',
  '21000': 'Cardinality violation',
  '21S01': 'Insert value list does not match column list',
  '22001': 'String data, right truncated',
  '22003': 'Numeric value out of range',
  '22007': 'Invalid datetime format',
  '22008': 'Datetime field overflow',
  '22012': 'Division by zero',
  '22021': 'Character not in repertoire',
  '22P02': 'Invalid text representation',
  '23000': 'Integrity constraint violation',
  '23502': 'Not null violation',
  '23503': 'Foreign key violation',
  '23505': 'Unique violation',
  '23514': 'Check violation',
  '25P02': 'In failed sql transaction',
  '28000': 'Invalid authorization specification',
  '3D000': 'Invalid catalog name',
  '40001': 'Serialization failure',
  '40P01': 'Deadlock detected',
  '42000': 'Syntax error or access violation',
  '42501': 'Insufficient privilege',
  '42601': 'Syntax error',
  '42703': 'Undefined column',
  '42883': 'Undefined function',
  '42P01': 'Undefined table',
  '42P07': 'Duplicate table',
  '42S01': 'Base table or view already exists',
  '42S02': 'Base table or view not found',
  '42S21': 'Column already exists',
  '42S22': 'Column not found',
  '55000': 'Object not in prerequisite state',
  HY000: 'General error',
  HY093: 'Invalid parameter number',
};

export class PDOException extends RuntimeException {
  errorInfo: Mixed = null;
}

/** A code of 0 marks an error of PDO itself, about which the driver says nothing. */
export function errorInfo(error: SqlError | null): PhpArray {
  return PhpArray.list(
    error?.code ? [error.sqlState, error.code, error.message] : [error?.sqlState ?? '00000', null, null],
  );
}

export function connectException(error: SqlError): PDOException {
  const message = `SQLSTATE[${error.code < 2000 && error.code > 1000 ? 'HY000' : error.sqlState}] [${error.code}] ${error.message}`;
  return Object.assign(new PDOException(), { message, code: error.code, errorInfo: errorInfo(error) });
}

/** Throws, warns or keeps quiet, as `PDO::ATTR_ERRMODE` says. */
export function reportFailure(caller: string, error: SqlError, mode: number): false {
  const state = Object.hasOwn(STATES, error.sqlState) ? STATES[error.sqlState] : '<<Unknown error>>';
  const message = `SQLSTATE[${error.sqlState}]: ${state}: ${error.code ? `${error.code} ` : ''}${error.message}`;
  if (mode === ErrorMode.exception) {
    throw Object.assign(new PDOException(), { message, code: error.sqlState, errorInfo: errorInfo(error) });
  }
  if (mode === ErrorMode.warning) warning(`${caller}(): ${message}`);
  return false;
}
