// Under load, Node reads one socket, runs that request and writes its answer, and each time the kernel's work pushes
// the app's code out of the processor's caches. Doing one kind of work for all the requests that are ready does not.

/** Tasks that run together, once the sockets have been read. They must not throw. */
export class Batch {
  readonly #tasks: (() => void)[] = [];
  #next: number = 0;
  #due: boolean = false;

  add(task: () => void): void {
    this.#tasks.push(task);
    this.#schedule();
  }

  #schedule(): void {
    if (!this.#due) setImmediate(() => this.#run());
    this.#due = true;
  }

  #run(): void {
    this.#due = false;
    // A task that runs out of time is stopped with the whole stack, so the rest need a run of their own.
    if (this.#tasks.length - this.#next > 1) this.#schedule();
    while (this.#next < this.#tasks.length) this.#tasks[this.#next++]();
    this.#tasks.length = this.#next = 0;
  }
}
