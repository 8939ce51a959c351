// Builds dist/. The source is bundled, since loading its hundred files one by one would take longer than converting a small project.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';

const common = { outdir: 'dist', outbase: '.', platform: 'node', target: 'node20.19', logLevel: 'warning' };

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  build({
    ...common,
    entryPoints: ['bin/cjs2esm.ts', 'src/index.ts', 'src/jscodeshift.ts'],
    bundle: true,
    splitting: true,
    format: 'esm',
    packages: 'external',
    chunkNames: 'chunks/[name]-[hash]',
  }),
  build({ ...common, entryPoints: ['transforms/jscodeshift/*.cts'], format: 'cjs', outExtension: { '.js': '.cjs' } }),
]);
