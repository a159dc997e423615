// The database layer of CodeIgniter 4. Every export is a class, described under its PHP name.
export { BaseBuilder } from './builder/builder.js';
export { DatabaseConfig, DatabaseDefaults, MigrationsDefaults } from './config.js';
export { BaseConnection } from './connection/connection.js';
export * from './drivers.js';
export { DataCaster } from './entity/caster.js';
export {
  ArrayCast,
  BaseCast,
  BooleanCast,
  CSVCast,
  CastInterface,
  DatetimeCast,
  EnumCast,
  FloatCast,
  IntBoolCast,
  IntegerCast,
  JsonCast,
  ObjectCast,
  StringCast,
  TimestampCast,
  URICast,
} from './entity/casts.js';
export { DataConverter } from './entity/converter.js';
export {
  BaseDataCast,
  DataArrayCast,
  DataBooleanCast,
  DataCSVCast,
  DataCastInterface,
  DataDatetimeCast,
  DataEnumCast,
  DataFloatCast,
  DataIntBoolCast,
  DataIntegerCast,
  DataJsonCast,
  DataTimestampCast,
  DataURICast,
} from './entity/data-casts.js';
export { Entity, LegacyEntity } from './entity/entity.js';
export {
  CastException,
  DataCastException,
  DataException,
  DatabaseException,
  DatabaseExceptionInterface,
  ModelException,
} from './exceptions.js';
export { Forge } from './forge/forge.js';
export * from './interfaces.js';
export { Migration } from './migrations/migration.js';
export { MigrationRunner } from './migrations/runner.js';
export { Seeder } from './migrations/seeder.js';
export { BaseModel } from './model/base-model.js';
export { Model } from './model/model.js';
export { BasePreparedQuery } from './prepared-query.js';
export { Query } from './query.js';
export { RawSql, TableName } from './raw-sql.js';
export { BaseResult } from './result.js';
export { BaseUtils } from './utility.js';
