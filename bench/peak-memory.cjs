// Preloaded into every process of a timed run, which each leave their peak memory in the same file.
process.on('exit', () => require('node:fs').appendFileSync(process.env.BENCH_MEMORY_FILE, `${process.resourceUsage().maxRSS}\n`));
