import { Resource, current, perRequest } from '../../../core.js';
import type { Stream } from '../../system/streams/stream.js';
import { FORMATS, type Format, type Pair } from './formats.js';

export const openDatabases: () => Set<Database> = perRequest(() => new Set());

/** An open file's pairs. They are read whole, and written whole when it is closed or synced. */
export class Database extends Resource {
  readonly format: Format;
  #pairs!: Set<Pair>;
  #byKey!: Map<string, Pair[]>;
  #cursor: Iterator<Pair> | undefined;
  #isChanged: boolean;

  constructor(
    readonly path: string,
    readonly handler: string,
    readonly isWritable: boolean,
    private readonly file: Stream,
    private readonly lock: Stream | undefined,
  ) {
    super('dba');
    this.format = FORMATS.get(handler)!;
    this.#load(file.read(Infinity, true).toString('latin1'));
    this.#isChanged = isWritable && this.isConstant;
    openDatabases().add(this);
    current().cleanups.push(() => this.close());
  }

  /** A cdb file is either being made or being read. */
  get isConstant(): boolean {
    return this.handler.startsWith('cdb');
  }

  #load(text: string): void {
    [this.#pairs, this.#byKey] = [new Set(), new Map()];
    for (const pair of this.format.parse(text)) this.#add(pair);
  }

  #identity(key: string): string {
    return this.handler === 'inifile' ? key.replace(/[A-Z]+/g, (letters: string) => letters.toLowerCase()) : key;
  }

  #add(pair: Pair): void {
    this.#pairs.add(pair);
    const same = this.#byKey.get(this.#identity(pair.key));
    if (same) same.push(pair);
    else this.#byKey.set(this.#identity(pair.key), [pair]);
  }

  find(key: string): readonly Pair[] {
    return (!(this.isConstant && this.isWritable) && this.#byKey.get(this.#identity(key))) || [];
  }

  insert(key: string, value: string): void {
    this.#add({ key, value });
    this.#isChanged = true;
  }

  delete(key: string): boolean {
    for (const pair of this.find(key)) this.#pairs.delete(pair);
    this.#isChanged = true;
    return this.#byKey.delete(this.#identity(key));
  }

  /** Starts going through the keys, in the order that the file will have. */
  rewind(): void {
    if (this.#isChanged && this.handler === 'inifile') this.#load(this.format.print([...this.#pairs]));
    this.#cursor = this.isConstant && this.isWritable ? undefined : this.#pairs.values();
  }

  nextKey(): string | undefined {
    const pair: Pair | undefined = this.#cursor?.next().value;
    return pair?.key === '' && this.handler === 'inifile' ? this.nextKey() : pair?.key;
  }

  save(): void {
    if (!this.#isChanged) return;
    const bytes = Buffer.from(this.format.print([...this.#pairs]), 'latin1');
    this.file.seek(0);
    this.file.write(bytes);
    this.file.device.truncate?.(bytes.length);
    this.#isChanged = false;
  }

  close(): void {
    if (this.closed) return;
    this.save();
    this.closed = true;
    openDatabases().delete(this);
    this.file.close();
    this.lock?.close();
  }
}
