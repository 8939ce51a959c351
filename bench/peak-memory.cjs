// Preloaded into every process of a timed run, which each leave their peak memory in the same file. A process's figure covers its threads.
if (require('node:worker_threads').isMainThread)
  process.on('exit', () =>
    require('node:fs').appendFileSync(process.env.BENCH_MEMORY_FILE, `${process.resourceUsage().maxRSS}\n`),
  );
