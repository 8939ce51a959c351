// Converts an npm, yarn or bun workspace one package at a time, verifies each step, and writes migration.md.
//
//   npm install --no-save cjs2esm-codemod
//   node migrate-workspaces.mjs
//
// Copy it to the root of the workspace, and delete it afterwards. Each package is a run of its own, so
// `cjs2esm --undo` takes back the last one. If a package fails, it stays as it was and the others go on.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { migrate, renderReport } from 'cjs2esm-codemod';

const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** Takes patterns of the forms `packages/*` and `tools/cli`. */
function findPackages() {
  const { workspaces = [] } = manifestIn('.');
  return (workspaces.packages ?? workspaces)
    .flatMap((pattern) => {
      const parent = pattern.slice(0, -'/*'.length);
      return pattern.endsWith('/*') ? readdirSync(parent).map((name) => join(parent, name)) : pattern;
    })
    .filter((folder) => existsSync(join(folder, 'package.json')))
    .map((folder) => ({ folder, ...manifestIn(folder) }));
}

/** A package comes before those that it uses, since an ES module can always import CommonJS. */
function usersFirst(packages) {
  const [seen, ordered] = [new Set(), []];
  const visit = (current) => {
    if (seen.has(current)) return;
    seen.add(current);
    const used = { ...current.dependencies, ...current.devDependencies };
    packages.filter(({ name }) => name in used).forEach(visit);
    ordered.unshift(current);
  };
  packages.forEach(visit);
  return ordered;
}

// Ctrl-C takes back the step that is under way.
const interruption = new AbortController();
process.once('SIGINT', () => interruption.abort());

const rows = [];
const reports = [];
for (const { folder } of usersFirst(findPackages())) {
  // `verify: true` runs the build, typecheck, lint and test scripts of the root, or else those of the package.
  const result = await migrate({ paths: [folder], format: true, verify: true, signal: interruption.signal });
  const { summary, verification } = result;
  const passed = verification.outcome === 'passed';
  const outcome = passed ? `${summary.native} native, ${summary.bridged} bridged, ${summary.kept} kept` : 'not converted';
  console.log(`${folder}: ${outcome}`);
  if (!passed) process.exitCode = 1;

  rows.push(`| \`${folder}\` | ${outcome} | ${verification.outcome} |`);
  reports.push(`# \`${folder}\`\n\n${await renderReport(result, { reporter: 'markdown' })}`);
  // Written after each step, so that it is true even if a later one is interrupted.
  const table = ['| Package | Files | Scripts |', '|-|-|-|', ...rows].join('\n');
  writeFileSync('migration.md', ['# Migration to ES modules', table, ...reports].join('\n\n'));
}
