import type { Tool } from '../tool.js';

/** Each takes a function, and runs its text in another thread or process. */
export const workerPools: Tool = {
  name: 'worker pools',
  docs: 'https://github.com/josdejong/workerpool#offload-functions-dynamically',
  traits: [
    {
      specifier: /^(workerpool|node-worker-threads-pool|microjob|paralleljs|tiny-worker|webworker-threads)$/,
      sendsFunctions: true,
    },
  ],
};
