const [TAKEN, TAKEN_LAST] = [0, 1];

/** Indexes that threads share: the main thread takes them from the front, and the workers from the back. */
export class WorkQueue {
  readonly memory: SharedArrayBuffer;
  private readonly length: number;
  private readonly counts: Int32Array;

  constructor(length: number, memory = new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT)) {
    this.length = length;
    this.memory = memory;
    this.counts = new Int32Array(memory);
  }

  /** Whether there was one left. */
  takeFirst(): boolean {
    return Atomics.add(this.counts, TAKEN, 1) < this.length;
  }

  takeLast(): number | undefined {
    return this.takeFirst() ? this.length - 1 - Atomics.add(this.counts, TAKEN_LAST, 1) : undefined;
  }

  close(): void {
    Atomics.store(this.counts, TAKEN, this.length);
  }
}
