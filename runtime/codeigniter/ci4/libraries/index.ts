export { ApcuCacheHandler, WincacheCacheHandler } from './cache/memory-handlers.js';
export { CacheConfig, CacheFactory } from './cache/factory.js';
export { FileCacheHandler } from './cache/file-handler.js';
export { BaseCacheHandler, CacheException, CacheInterface, DummyCacheHandler } from './cache/handler.js';
export { PredisCacheHandler, RedisCacheHandler } from './cache/redis-handler.js';
export { ResponseCache } from './cache/response-cache.js';
export { CURLRequest, CURLRequestConfig } from './client/curl-request.js';
export { Email } from './email/email.js';
export { EmailConfig } from './email/settings.js';
export { Encryption, EncryptionConfig } from './encryption/encryption.js';
export {
  BaseEncryptionHandler,
  EncrypterInterface,
  EncryptionException,
  OpenSSLHandler,
  SodiumHandler,
} from './encryption/handlers.js';
export { File, FileException, FileNotFoundException } from './files/file.js';
export { MimesConfig } from './files/mimes.js';
export { UploadedFile, UploadedFileInterface, UploadedFiles } from './files/uploads.js';
export { Honeypot, HoneypotConfig, HoneypotException } from './guards/honeypot.js';
export { Throttler, ThrottlerInterface } from './guards/throttler.js';
export * from './helpers/array.js';
export * from './helpers/cookie.js';
export * from './helpers/date.js';
export * from './helpers/filesystem.js';
export * from './helpers/form.js';
export * from './helpers/html.js';
export * from './helpers/inflector.js';
export { DocTypesConfig, ForeignCharactersConfig } from './helpers/markup-config.js';
export * from './helpers/number.js';
export * from './helpers/security.js';
export * from './helpers/text.js';
export * from './helpers/xml.js';
export { BaseImageHandler, GDHandler, ImageHandlerInterface, ImageMagickHandler } from './images/handler.js';
export { ImageException, ImageFile, ImagesConfig } from './images/image-file.js';
export { Pager, PagerConfig, PagerException, PagerInterface } from './pager/pager.js';
export { PagerRenderer } from './pager/renderer.js';
export { DatabaseSessionHandler, MySQLiSessionHandler, PostgreSessionHandler } from './session/database-handler.js';
export { FileSessionHandler } from './session/file-handler.js';
export { ArraySessionHandler, BaseSessionHandler, SessionException } from './session/handler.js';
export { RedisSessionHandler } from './session/redis-handler.js';
export { Session, SessionInterface } from './session/session.js';
export { SessionConfig } from './session/settings.js';
export { TimeDifference } from './time/difference.js';
export { I18nException } from './time/exception.js';
export { Time } from './time/time.js';
export { CreditCardRules, StrictCreditCardRules } from './validation/card-rules.js';
export { FileRules, StrictFileRules } from './validation/file-rules.js';
export { FormatRules, StrictFormatRules } from './validation/format-rules.js';
export { ValidationException } from './validation/rule-book.js';
export { Rules, StrictRules } from './validation/rules.js';
export { Validation, ValidationConfig, ValidationInterface } from './validation/validation.js';
