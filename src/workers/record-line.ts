// A line to a worker thread that reads module records. Nothing waits for an answer, so a worker may be slow or gone.
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { type ModuleRecord, readRecord } from '../project/module-record.js';

/** One to work on, and one to go on with. */
const MAX_OPEN_BATCHES = 2;

export interface Text {
  path: string;
  text: string;
}

export class RecordLine {
  private readonly channel = new MessageChannel();
  private readonly open: Text[][] = [];

  /** For `answerRecords`. */
  get farEnd(): MessagePort {
    return this.channel.port2;
  }

  /** Returns whether there was room for it. */
  send(batch: Text[]): boolean {
    if (this.open.length === MAX_OPEN_BATCHES) return false;
    this.open.push(batch);
    this.channel.port1.postMessage(batch);
    return true;
  }

  /** The answers that have come since the last call. */
  *receive(): Generator<[Text, ModuleRecord]> {
    for (let reply; this.open.length > 0 && (reply = receiveMessageOnPort(this.channel.port1));) {
      const records = reply.message as ModuleRecord[];
      for (const [index, text] of this.open.shift()?.entries() ?? [])
        if (records[index]) yield [text, records[index]];
    }
  }

  /** Lets the worker end. */
  close(): void {
    this.channel.port1.close();
  }
}

/** The worker's end of the line. */
export function answerRecords(port: MessagePort): void {
  // The parser's memory is freed only between turns of the event loop.
  port.on('message', (batch: Text[]) =>
    setImmediate(() => port.postMessage(batch.map(({ path, text }) => readRecord(path, text)))),
  );
}
