import type { Mixed } from '../../../core.js';

/** What `unserialize` makes of an object whose class is unknown or not allowed. It serializes back as it came. */
export class __PHP_Incomplete_Class {
  [property: string]: Mixed;
}

export const CLASS_NAME_PROPERTY: string = '__PHP_Incomplete_Class_Name';

/** Arrays and objects may nest this deep. PHP allows 4,096, which is more than the JavaScript stack holds. */
export const DEEPEST: number = 1000;
