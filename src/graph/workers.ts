// Shares the analysis of a large project with worker threads. They only save time: what they leave is analysed when it is asked for.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { load } from '../base/libraries.js';
import type { Module } from './module.js';
import { WorkQueue } from './work-queue.js';
import type { Job, Reply } from './worker.js';

/** With fewer, the files are done before a thread has started and warmed up. */
const FILES_FOR_A_WORKER = 300;
/** The main thread takes in all that they send, and could not keep up with more. */
const MAX_BY_DEFAULT = 3;
/** Three semi-spaces of 64 MB, so that the tree of a large file dies before it is copied. */
const YOUNG_GENERATION_MB = 192;
const FILES_BETWEEN_TICKS = 32;

/** Reports progress, and gives messages their turn. */
export type Tick = (done: number, total: number) => Promise<void>;

const suitableCount = (files: number): number =>
  Math.min(availableParallelism() - 1, Math.floor(files / FILES_FOR_A_WORKER), MAX_BY_DEFAULT);

function start(job: Job): Worker | [] {
  try {
    return new Worker(load.resolve('#worker'), {
      workerData: job,
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
  } catch {
    // Threads may be forbidden, and a bundler may have left the script out.
    return [];
  }
}

export async function analyzeAll(modules: readonly Module[], count: number | undefined, tick: Tick): Promise<void> {
  const total = modules.length;
  const queue = new WorkQueue(total);
  const job: Job = { paths: modules.map(({ path }) => path), memory: queue.memory };
  const workers = Array.from({ length: Math.min(count ?? suitableCount(total), total) }).flatMap(() => start(job));
  let done = 0;
  const finished = new Promise<unknown>((resolve) => {
    const take = ({ index, analysed }: Reply): void => {
      if (analysed) modules[index]?.adopt(analysed.source, analysed.facts);
      if (++done === total) resolve(undefined);
    };
    for (const worker of workers) worker.on('message', take).on('error', resolve);
  });

  try {
    for (let index = 0; queue.takeFirst(); index++) {
      if (index % FILES_BETWEEN_TICKS === 0) await tick(done, total);
      void modules[index]?.edges;
      done++;
    }
    if (done < total) await finished;
    await tick(total, total);
  } finally {
    queue.close();
    for (const worker of workers) worker.removeAllListeners('message').unref();
  }
}
