// Shares the analysis and the check of a large project with worker threads. They only save time: what they leave is done when it is asked for.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { load } from '../base/libraries.js';
import type { Module } from '../graph/module.js';
import { RecordLine } from './record-line.js';
import { WorkQueue } from './work-queue.js';
import type { Job, Reply } from './worker.js';

/** With fewer, the files are done before a thread has started and warmed up. */
const FILES_FOR_A_WORKER = 300;
/** The main thread takes in all that they send, and could not keep up with more. */
const MAX_BY_DEFAULT = 3;
/** Twice the default, so that more of a large file's tree dies before it is copied. */
const YOUNG_GENERATION_MB = 96;
/** As much as the main thread has, since the check gives oxc whatever Babel could follow there. */
const STACK_MB = 8;
const FILES_BETWEEN_TICKS = 32;

/** Reports progress, and gives messages their turn. */
export type Tick = (done: number, total: number) => Promise<void>;

const suitableCount = (files: number): number =>
  Math.min(availableParallelism() - 1, Math.floor(files / FILES_FOR_A_WORKER), MAX_BY_DEFAULT);

function start(job: Job): Worker | [] {
  try {
    return new Worker(load.resolve('#worker'), {
      workerData: job,
      transferList: job.line ? [job.line] : [],
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB, stackSizeMb: STACK_MB },
    });
  } catch {
    // Threads may be forbidden, and a bundler may have left the script out.
    return [];
  }
}

export class Workers {
  /** To the first worker, which stays after the analysis until it is dismissed. One keeps up with the edits. */
  line: RecordLine | undefined;

  async analyzeAll(modules: readonly Module[], count: number | undefined, tick: Tick): Promise<void> {
    const total = modules.length;
    const queue = new WorkQueue(total);
    const paths = modules.map(({ path }) => path);
    const length = Math.min(count ?? suitableCount(total), total);
    if (length > 0) this.line = new RecordLine();
    const workers = Array.from({ length }).flatMap((_, index) =>
      start({ paths, memory: queue.memory, line: index === 0 ? this.line?.farEnd : undefined }),
    );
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

  dismiss(): void {
    this.line?.close();
    this.line = undefined;
  }
}
