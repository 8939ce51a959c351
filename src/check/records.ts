// Reads the module records of the outputs while they are made, on a worker thread as far as it keeps up.
import { setImmediate } from 'node:timers/promises';
import type { RecordLine, Text } from '../workers/record-line.js';
import { type ModuleRecord, readRecord } from '../project/module-record.js';

/** Waking a thread costs as much as reading a small file. */
const BATCH_CHARACTERS = 150_000;

export class RecordReader {
  private readonly line: RecordLine | undefined;
  private readonly records = new Map<string, { text: string; record: ModuleRecord }>();
  private batch: Text[] = [];
  private characters = 0;

  constructor(line: RecordLine | undefined) {
    this.line = line;
  }

  readAhead(path: string, text: string): Promise<void> | undefined {
    this.batch.push({ path, text });
    this.characters += text.length;
    if (this.characters < BATCH_CHARACTERS) return undefined;
    const { batch } = this;
    this.batch = [];
    this.characters = 0;
    this.collect();
    if (this.line?.send(batch)) return undefined;
    for (const one of batch) this.recordOf(one.path, one.text);
    // The parser's memory is freed only between turns of the event loop.
    return setImmediate();
  }

  /** Reads the text now, unless this very text was read ahead. */
  recordOf(path: string, text: string): ModuleRecord {
    if (!this.records.has(path)) this.collect();
    const known = this.records.get(path);
    const record = known?.text === text ? known.record : readRecord(path, text);
    this.records.set(path, { text, record });
    return record;
  }

  private collect(): void {
    for (const [{ path, text }, record] of this.line?.receive() ?? [])
      this.records.set(path, { text, record });
  }
}
