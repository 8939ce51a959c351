// Builds dist/. The source is bundled, since loading its hundred files one by one would take longer than converting a small project.
import { chmodSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { build } from 'esbuild';
import ts from 'typescript';

const common = { outdir: 'dist', outbase: '.', platform: 'node', target: 'node20.19', logLevel: 'warning' };

/** Writes the declarations that the entry points lead to, and no others. */
function writeDeclarations() {
  const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(
    'tsconfig.json',
    { emitDeclarationOnly: true },
    ts.sys,
  );
  const texts = new Map();
  ts.createProgram(fileNames, options).emit(undefined, (file, text) => texts.set(resolve(file), text));
  const needed = new Set([
    resolve('dist/src/index.d.ts'),
    ...[...texts.keys()].filter((file) => file.endsWith('.d.cts')),
  ]);
  for (const file of needed) {
    const text = texts.get(file);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
    for (const [, path] of text.matchAll(/['"](\.[^'"]*)\.js['"]/g))
      needed.add(resolve(dirname(file), `${path}.d.ts`));
  }
}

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
  build({
    ...common,
    entryPoints: ['src/workers/worker.ts'],
    bundle: true,
    format: 'esm',
    packages: 'external',
  }),
  build({
    ...common,
    entryPoints: ['transforms/jscodeshift/*.cts'],
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
  }),
]);
chmodSync('dist/bin/cjs2esm.js', 0o755);
if (!process.argv.includes('--no-types')) writeDeclarations();
