// Lets the project's own commands have the last word.
import { resolve } from 'node:path';
import { analyzeProject, convert } from '../convert.js';
import { describe, emptyResult } from '../describe.js';
import type { Chosen } from '../edit/choose.js';
import type { Settings } from '../options.js';
import type { ProgramAnalysis } from '../program/index.js';
import { Project } from '../project/index.js';
import { select } from '../project/selection.js';
import type { MigrationResult, Verification } from '../result.js';
import { withLock } from '../write/lock.js';
import type { Store } from '../write/store.js';
import { type Attempt, Bench, OutOfBudget } from './bench.js';
import { commandsToVerify, type VerifyCommand } from './commands.js';
import { Search } from './search.js';

function pinNamedFiles({ graph, roles }: ProgramAnalysis, { command, cwd }: VerifyCommand): void {
  for (const word of command.match(/[^\s"'`=;&|(),]+/g) ?? []) {
    const module = graph.scriptAt(resolve(cwd, word)) ?? graph.scriptAt(resolve(cwd, `${word}.js`));
    if (module) roles.pins.set(module, { why: 'verify-command' });
  }
}

async function convertAndSearch(
  program: ProgramAnalysis,
  transforms: Chosen,
  bench: Bench,
  baseline: Verification,
): Promise<MigrationResult> {
  const first = await convert(program, transforms);
  const search = new Search(program, transforms, bench);
  let found: Attempt | undefined;
  let ending = '';
  try {
    found = await search.run(first);
  } catch (error) {
    if (!(error instanceof OutOfBudget)) throw error;
    found = await search.settleForDefault();
    ending = ' (the search ran out of runs or time)';
  }
  const chance = search.chanceFailures.map(({ command, error }) => ({ command, error }));
  const verification: Verification = {
    ...baseline,
    runs: bench.judge.runs,
    ...(chance.length > 0 && { chanceFailures: chance }),
    copies: bench.copies.folder,
  };
  if (!found) {
    const error = (search.firstFailure?.error ?? 'no conversion was tried') + ending;
    return { ...describe(first), verification: { ...verification, outcome: 'failed', error } };
  }
  const { result, trial, passing } = found;
  if (!trial)
    return {
      ...result,
      verification: { ...verification, passingAfter: baseline.passingBefore },
    };
  return {
    ...result,
    changes: bench.accept(trial),
    written: !program.settings.dry,
    verification: { ...verification, passingAfter: passing },
  };
}

export function migrateAndVerify(
  store: Store,
  transforms: Chosen,
  settings: Settings,
): Promise<MigrationResult> {
  // A wrong path should show before a long test run, not after it.
  select(settings.paths, settings.cwd);
  const commands = commandsToVerify(store.root, settings);
  return withLock(store, async () => {
    const bench = new Bench(store, settings);
    const baseline = await bench.baseline(commands);
    if (baseline.outcome !== 'passed') return { ...emptyResult(store.root), verification: baseline };
    const program = await analyzeProject(new Project(store.root, settings), settings);
    // A script follows a rename, but a command that the user typed cannot.
    if (typeof settings.verify === 'string') for (const command of commands) pinNamedFiles(program, command);
    return convertAndSearch(program, transforms, bench, baseline).finally(() => bench.close());
  });
}
