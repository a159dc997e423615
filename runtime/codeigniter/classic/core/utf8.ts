import { canonical, define, isAscii, str, type MaybePromise, type Mixed, type Value } from '../../../php/core.js';
import { mb_convert_encoding } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { remove_invisible_characters } from './common.js';
import { logProgress, log_message } from './log.js';
import { setting } from './settings.js';

/** A byte that is no part of a UTF-8 character. */
const STRAY_BYTES = /[\udc80-\udcff]/gu;

/** Cleans and converts text. */
export class CI_Utf8 {
  __construct(): MaybePromise<void> {
    const { charsetSetup } = flags();
    const charset = str(setting('charset'));
    const enabled = (charsetSetup ? charset.toUpperCase() : charset) === 'UTF-8';
    define('UTF8_ENABLED', enabled);
    if (enabled && !charsetSetup) define('MB_ENABLED', true);
    log_message('debug', enabled ? 'UTF-8 Support Enabled' : 'UTF-8 Support Disabled');
    logProgress('Utf8 Class Initialized');
  }

  /** Drops the bytes that are not valid UTF-8. */
  clean_string(text: Value): Mixed {
    return typeof text !== 'string' || text.isWellFormed() ? text : canonical(text).replace(STRAY_BYTES, '');
  }

  safe_ascii_for_xml(text: Value): string {
    return remove_invisible_characters(text, false);
  }

  convert_to_utf8(text: Value, encoding: Value): Mixed {
    return mb_convert_encoding(text, 'UTF-8', encoding);
  }

  is_ascii(text: Value): boolean {
    return isAscii(str(text));
  }

  _is_ascii(text: Value): boolean {
    return isAscii(str(text));
  }
}
