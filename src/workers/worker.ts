// The script of a worker thread: reads and analyses files until none is left, and may then stay to help with the check.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { Facts } from '../analyze/facts.js';
import { analyze } from '../analyze/index.js';
import { parseWithBabel, parseWithOxc } from '../analyze/syntax/parse.js';
import { nestsWithin } from '../base/nesting.js';
import { readSource, type SourceText } from '../project/source-file.js';
import { answerRecords } from './record-line.js';
import { WorkQueue } from './work-queue.js';

/** A worker has the larger stack. Beyond this, Babel might follow a file here that is too deep for it on the main thread. */
const MAX_BABEL_NESTING = 250;

export interface Job {
  paths: string[];
  memory: SharedArrayBuffer;
  /** The far end of a `RecordLine`. */
  line?: MessagePort;
}

export interface Reply {
  index: number;
  /** Absent if anything is amiss with the file. The main thread then finds that out, and reports it. */
  analysed?: { source: SourceText; facts: Facts };
}

function attempt(path: string): Reply['analysed'] {
  try {
    const source = readSource(path);
    const { text, problem } = source;
    if (problem) return undefined;
    const parsed =
      parseWithOxc(text, path) ??
      (nestsWithin(text, MAX_BABEL_NESTING) ? parseWithBabel(text, path) : undefined);
    return parsed && { source, facts: analyze(text, path, parsed) };
  } catch {
    return undefined;
  }
}

const { paths, memory, line } = workerData as Job;
const queue = new WorkQueue(paths.length, memory);
for (let index = queue.takeLast(); index !== undefined; index = queue.takeLast())
  parentPort?.postMessage({ index, analysed: attempt(paths[index] ?? '') } satisfies Reply);
if (line) answerRecords(line);
