import { describe, type Value } from '../../../php/core.js';
import { flags } from '../../versions.js';
import {
  ExceptionInterface,
  FrameworkException,
  FrameworkInvalidArgumentException,
  FrameworkRuntimeException,
  HasExitCodeInterface,
} from '../exceptions/framework.js';
import { exception, failure } from '../wiring/messages.js';

const EXIT_CONFIG = 3;
const EXIT_DATABASE = 8;
/** By the number that `json_last_error` gives. */
const JSON_ERRORS = ['Unknown', 'Depth', 'StateMismatch', 'CtrlChar', 'Syntax', 'Utf8'];

export abstract class DatabaseExceptionInterface {
  static {
    describe(this, {
      name: 'CodeIgniter\\Database\\Exceptions\\ExceptionInterface',
      kind: 'interface',
      implements: [ExceptionInterface],
    });
  }
}

export class DatabaseException extends FrameworkRuntimeException {
  getExitCode(): number {
    return EXIT_DATABASE;
  }

  static {
    describe(this, {
      name: 'CodeIgniter\\Database\\Exceptions\\DatabaseException',
      implements: [DatabaseExceptionInterface, HasExitCodeInterface],
    });
  }
}

export class DataException extends FrameworkRuntimeException {
  static forInvalidMethodTriggered(method: Value): DataException {
    return failure(this, 'Database.invalidEvent', [method]);
  }

  static forEmptyDataset(mode: Value): DataException {
    return failure(this, 'Database.emptyDataset', [mode]);
  }

  static forEmptyPrimaryKey(mode: Value): DataException {
    return failure(this, 'Database.emptyPrimaryKey', [mode]);
  }

  static forInvalidArgument(argument: Value): DataException {
    return failure(this, 'Database.invalidArgument', [argument]);
  }

  static forInvalidAllowedFields(model: Value): DataException {
    return failure(this, 'Database.invalidAllowedFields', [model]);
  }

  static forTableNotFound(table: Value): DataException {
    return failure(this, 'Database.tableNotFound', [table]);
  }

  static forEmptyInputGiven(argument: Value): DataException {
    return failure(this, 'Database.forEmptyInputGiven', [argument]);
  }

  static forFindColumnHaveMultipleColumns(): DataException {
    return failure(this, 'Database.forFindColumnHaveMultipleColumns');
  }

  static {
    describe(this, {
      name: 'CodeIgniter\\Database\\Exceptions\\DataException',
      implements: [DatabaseExceptionInterface],
    });
  }
}

export class ModelException extends FrameworkException {
  static forNoPrimaryKey(modelName: Value): ModelException {
    return failure(this, 'Database.noPrimaryKey', [modelName]);
  }

  static forNoDateFormat(modelName: Value): ModelException {
    return failure(this, 'Database.noDateFormat', [modelName]);
  }

  static forMethodNotAvailable(modelName: Value, methodName: Value): ModelException {
    return failure(this, 'Database.methodNotAvailable', [modelName, methodName]);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Exceptions\\ModelException' });
  }
}

export class CastException extends FrameworkException {
  getExitCode(): number {
    return EXIT_CONFIG;
  }

  static forInvalidJsonFormat(error: Value): CastException {
    return failure(this, `Cast.jsonError${JSON_ERRORS[error as number] ?? 'Unknown'}`);
  }

  static forInvalidInterface(name: Value): CastException {
    return failure(this, 'Cast.baseCastMissing', [name]);
  }

  static forInvalidMethod(method: Value): CastException {
    return failure(this, 'Cast.invalidCastMethod', [method]);
  }

  static forInvalidTimestamp(): CastException {
    return failure(this, 'Cast.invalidTimestamp');
  }

  static forMissingEnumClass(): CastException {
    return failure(this, 'Cast.enumMissingClass');
  }

  static forNotEnum(name: Value): CastException {
    return failure(this, 'Cast.enumNotEnum', [name]);
  }

  static forInvalidEnumValue(enumClass: Value, value: Value): CastException {
    return failure(this, 'Cast.enumInvalidValue', [enumClass, value]);
  }

  static forInvalidEnumCaseName(enumClass: Value, caseName: Value): CastException {
    return failure(this, 'Cast.enumInvalidCaseName', [caseName, enumClass]);
  }

  static forInvalidEnumType(expectedClass: Value, actualClass: Value): CastException {
    return failure(this, 'Cast.enumInvalidType', [actualClass, expectedClass]);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Entity\\Exceptions\\CastException', implements: [HasExitCodeInterface] });
  }
}

export class DataCastException extends CastException {
  static {
    describe(this, { name: 'CodeIgniter\\DataCaster\\Exceptions\\CastException' });
  }
}

export function databaseError(message: string): DatabaseException {
  return exception(DatabaseException, message, flags().queryFailureWrapped ? 0 : EXIT_DATABASE);
}

export function invalidArgument(message: string): FrameworkInvalidArgumentException {
  return exception(FrameworkInvalidArgumentException, message);
}
