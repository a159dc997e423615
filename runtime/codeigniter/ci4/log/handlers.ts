import { appendFileSync, existsSync } from 'node:fs';
import {
  absolutePath,
  current,
  describe,
  peek,
  str,
  toArray,
  toBytes,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { date, date_create, error_log } from '../../../php/library/index.js';
import { appConstant } from '../wiring/files.js';
import { listOf, stripStart } from '../wiring/reading.js';

export abstract class LogHandlerInterface {
  static {
    describe(this, { name: 'CodeIgniter\\Log\\Handlers\\HandlerInterface', kind: 'interface' });
  }
}

export abstract class BaseLogHandler {
  protected handles: Mixed = null;
  protected dateFormat: string = 'Y-m-d H:i:s';

  __construct(config: Value = []): Mixed {
    this.handles = toArray(peek(config, 'handles'));
  }

  canHandle(level: Value): boolean {
    return listOf(this.handles).includes(level);
  }

  setDateFormat(format: Value): this {
    this.dateFormat = str(format);
    return this;
  }

  static {
    describe(this, {
      name: 'CodeIgniter\\Log\\Handlers\\BaseHandler',
      abstract: true,
      implements: [LogHandlerInterface],
    });
  }
}

/** Appends to one file a day. */
export class FileLogHandler extends BaseLogHandler {
  protected path: string = '';
  protected fileExtension: string = 'log';
  protected filePermissions: Mixed = 0o644;

  override __construct(config: Value = []): Mixed {
    super.__construct(config);
    this.path = peek(config, 'path') || `${appConstant('WRITEPATH')}logs/`;
    this.fileExtension = stripStart(peek(config, 'fileExtension') || 'log', '.');
    this.filePermissions = peek(config, 'filePermissions') ?? 0o644;
  }

  handle(level: Value, message: Value): MaybePromise<boolean> {
    const file = absolutePath(`${this.path}log-${date('Y-m-d')}.${this.fileExtension}`);
    const guard =
      this.fileExtension === 'php' && !existsSync(file)
        ? "<?php defined('SYSTEMPATH') || exit('No direct script access allowed'); ?>\n\n"
        : '';
    const line = `${str(level).toUpperCase()} - ${(date_create() as Mixed).format(this.dateFormat)} --> ${str(message)}`;
    try {
      appendFileSync(file, toBytes(`${guard}${line}\n`), { mode: this.filePermissions });
      return true;
    } catch {
      // A message must not be lost because the folder is missing or read-only.
      current().exchange.log(line);
      return false;
    }
  }

  static {
    describe(this, { name: 'CodeIgniter\\Log\\Handlers\\FileHandler' });
  }
}

/** Writes to the server's own log. */
export class ErrorlogHandler extends BaseLogHandler {
  static readonly TYPE_OS: number = 0;
  static readonly TYPE_SAPI: number = 4;

  handle(level: Value, message: Value): MaybePromise<boolean> {
    return error_log(`${str(level).toUpperCase()} --> ${str(message)}\n`);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Log\\Handlers\\ErrorlogHandler' });
  }
}
