/** @until 7.1 */
export const MCRYPT_RIJNDAEL_128: string = 'rijndael-128';
/** @until 7.1 */
export const MCRYPT_RIJNDAEL_192: string = 'rijndael-192';
/** @until 7.1 */
export const MCRYPT_RIJNDAEL_256: string = 'rijndael-256';
/** @until 7.1 */
export const MCRYPT_BLOWFISH: string = 'blowfish';
/** @until 7.1 */
export const MCRYPT_DES: string = 'des';
/** @until 7.1 */
export const MCRYPT_3DES: string = 'tripledes';
/** @until 7.1 */
export const MCRYPT_TRIPLEDES: string = 'tripledes';
/** @until 7.1 */
export const MCRYPT_ARCFOUR: string = 'arcfour';
/** @until 7.1 */
export const MCRYPT_MODE_ECB: string = 'ecb';
/** @until 7.1 */
export const MCRYPT_MODE_CBC: string = 'cbc';
/** @until 7.1 */
export const MCRYPT_MODE_CFB: string = 'cfb';
/** @until 7.1 */
export const MCRYPT_MODE_OFB: string = 'ofb';
/** @until 7.1 */
export const MCRYPT_MODE_NOFB: string = 'nofb';
/** @until 7.1 */
export const MCRYPT_MODE_STREAM: string = 'stream';
/** @until 7.1 */
export const MCRYPT_ENCRYPT: number = 0;
/** @until 7.1 */
export const MCRYPT_DECRYPT: number = 1;
/** @until 7.1 */
export const MCRYPT_DEV_RANDOM: number = 0;
/** @until 7.1 */
export const MCRYPT_DEV_URANDOM: number = 1;
/** @until 7.1 */
export const MCRYPT_RAND: number = 2;
