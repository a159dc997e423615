// Cuts a HAR file into its entries, so that a large one is never held whole and a damaged entry costs only itself.

const START = /"entries"\s*:\s*\[/;

class Splitter {
  #depth: number = 0;
  #inString: boolean = false;
  #escaped: boolean = false;
  #pieces: string[] = [];
  /** The blanks since the line began, or -1 once it has had anything else. */
  #blanks: number = -1;
  /** Where entries start in an indented file. After damage, that is how the next one is found. */
  #indent: number | undefined;
  ended: boolean = false;

  *read(chunk: string): Generator<string> {
    let from = 0;
    for (let at = 0; at < chunk.length && !this.ended; at++) {
      const character = chunk[at];
      if (character === '\n' || character === '\r') {
        [this.#inString, this.#escaped, this.#blanks] = [false, false, 0];
      } else if (this.#inString) {
        this.#inString = this.#escaped || character !== '"';
        this.#escaped = !this.#escaped && character === '\\';
      } else if (character === ' ' || character === '\t') {
        if (this.#blanks >= 0) this.#blanks++;
      } else {
        const column = this.#blanks;
        this.#blanks = -1;
        if (character === '"') this.#inString = true;
        else if (character === '{') {
          this.#indent ??= column;
          const indented = this.#indent > 0;
          if (indented && column === this.#indent && this.#depth) yield this.#take(chunk.slice(from, at));
          if (!this.#depth && indented && column > this.#indent) continue;
          if (this.#depth++ === 0) from = at;
        } else if (character === '}' && this.#depth) {
          if (--this.#depth === 0) yield this.#take(chunk.slice(from, at + 1));
        } else if (character === ']' && !this.#depth) {
          this.ended = !(this.#indent! > 0) || (column >= 0 && column < this.#indent!);
        }
      }
    }
    if (this.#depth) this.#pieces.push(chunk.slice(from));
  }

  #take(last: string): string {
    this.#depth = 0;
    return this.#pieces.splice(0).join('') + last;
  }

  /** An entry that the file ended in. */
  rest(): string[] {
    return this.#depth ? [this.#take('')] : [];
  }
}

/** The text of each entry, which may not be valid JSON. */
export async function* entriesOf(text: AsyncIterable<string>): AsyncGenerator<string> {
  const splitter = new Splitter();
  let head: string | undefined = '';
  for await (let chunk of text) {
    if (head !== undefined) {
      head = head.slice(-100) + chunk;
      const found = START.exec(head);
      if (!found) continue;
      [chunk, head] = [head.slice(found.index + found[0].length), undefined];
    }
    yield* splitter.read(chunk);
  }
  yield* splitter.rest();
}
