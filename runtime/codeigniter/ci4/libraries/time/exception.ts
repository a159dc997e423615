import { describe, type Value } from '../../../../php/core.js';
import { FrameworkException } from '../../exceptions/framework.js';
import { failure } from '../../wiring/messages.js';

export class I18nException extends FrameworkException {
  static forInvalidFormat(format: Value): I18nException {
    return failure(this, 'Time.invalidFormat', [format]);
  }

  static forInvalidMonth(month: Value): I18nException {
    return failure(this, 'Time.invalidMonth', [month]);
  }

  static forInvalidDay(day: Value): I18nException {
    return failure(this, 'Time.invalidDay', [day]);
  }

  static forInvalidOverDay(lastDay: Value, day: Value): I18nException {
    return failure(this, 'Time.invalidOverDay', [lastDay, day]);
  }

  static forInvalidHour(hour: Value): I18nException {
    return failure(this, 'Time.invalidHours', [hour]);
  }

  static forInvalidMinutes(minutes: Value): I18nException {
    return failure(this, 'Time.invalidMinutes', [minutes]);
  }

  static forInvalidSeconds(seconds: Value): I18nException {
    return failure(this, 'Time.invalidSeconds', [seconds]);
  }

  static {
    describe(this, { name: 'CodeIgniter\\I18n\\Exceptions\\I18nException' });
  }
}
