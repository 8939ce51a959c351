import { dirname } from 'node:path';
import type { Style } from '../../analyze/facts.js';
import { groupBy } from '../../base/collections.js';
import { lineEnd } from '../../base/lines.js';
import { isInside, isTypeScript } from '../../base/paths.js';
import { reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import type { Project } from '../../project/index.js';
import { isAmong } from '../../project/versions.js';
import { allCommands } from '../support/commands.js';
import { removeValue, setValue } from '../support/config-edit.js';
import type { Setup, Tool } from '../tool.js';
import { argumentsMatcher } from './arguments.js';
import { ignoreMatcher } from './patterns.js';
import { PendingEdits } from './pending-edits.js';
import { type Found, Snapshot, tableOf } from './snapshot.js';
import { lacksIn, type ParserLimit, type Syntax, warnOfSyntax, type Written, writtenFor } from './written.js';

const NEVER_READ: Syntax[] = ['top-level-await', 'string-export-names', 'import-attributes'];

/** To JSHint, `const __dirname` redefines a global of Node. */
const STYLE: Partial<Style> = { avoids: ['dangling-underscore'] };

const limitOf = (version: string | undefined): ParserLimit => ({
  parser: `JSHint ${version ?? ''}`.trim(),
  lacks: [...NEVER_READ, ...lacksIn(version, { 'dynamic-import': '2.13', 'import-meta': '2.13' })],
});

function lintedFiles(project: Project, { package: owner }: Setup): (module: Module) => boolean {
  const isGiven = argumentsMatcher(
    allCommands(project, owner, 'jshint'),
    '--config --reporter --exclude --exclude-path',
  );
  const isIgnored = ignoreMatcher(
    owner.folder,
    new Snapshot(project).textIn(owner.folder, '.jshintignore')?.split(/\r?\n/) ?? [],
  );
  return ({ path }) =>
    isInside(owner.folder, path) && !isTypeScript(path) && isGiven(path) && !isIgnored(path);
}

function configFor(snapshot: Snapshot, folder: string | undefined): Found | undefined {
  if (folder === undefined) return undefined;
  return (
    snapshot.findIn(folder, ['package.json#jshintConfig', '.jshintrc']) ??
    configFor(snapshot, snapshot.parentOf(folder))
  );
}

/** `{ "esnext": true }` becomes `{ "esversion": 11, "module": true }`. JSHint refuses the old option beside the new. */
function allowModules(pending: PendingEdits, { file, path, data }: Found, esversion: number): void {
  const options = tableOf(data);
  const given = Number(options.esversion ?? (options.esnext ? 6 : 5)) % 2009;
  const set = (key: string, value: unknown, replaced: readonly string[] = []): boolean =>
    pending.edit(file, reason('lintSettingsChanged', { settings: [[key, String(value)]] }), (text) =>
      replaced.reduce(
        (next, old) => next && removeValue(next, file, [...path, old]),
        setValue(text, file, [...path, key], value),
      ),
    );
  if (given < esversion) set('esversion', esversion, ['esnext', 'es3', 'es5']);
  set('module', true);
}

/** So does `const require = createRequire(…)`, which has no other name. */
function allowBridge(pending: PendingEdits, file: Written): void {
  const [id] =
    (file.text.includes('createRequire') && file.scopes.top.bindings?.get('require')?.declarations) || [];
  if (!id) return;
  const end = lineEnd(file.text, id.start);
  pending.edit(file.module.path, reason('lintRulesSilenced', { rules: ['W079'] }), (text) =>
    text === file.text ? `${text.slice(0, end)} // jshint ignore:line${text.slice(end)}` : undefined,
  );
}

export const jshint: Tool = {
  name: 'jshint',
  docs: 'https://jshint.com/docs/options/#esversion',

  readers: (setup, { program }) => [
    {
      how: 'parse',
      reads: lintedFiles(program.project, setup),
      lacks: limitOf(setup.version).lacks,
      style: STYLE,
    },
  ],

  review(setup, plan, { renames }, textOf) {
    const { project } = plan.program;
    const pending = new PendingEdits(project, textOf, renames);
    const files = plan
      .converting()
      .filter(lintedFiles(project, setup))
      .map((module) => writtenFor(module, textOf));
    const snapshot = new Snapshot(project);
    const isNewer = (file: Written): boolean => file.uses('import-meta') || file.uses('dynamic-import');
    for (const group of groupBy(
      files,
      ({ module }) => configFor(snapshot, dirname(module.path))?.file,
    ).values()) {
      const config = configFor(snapshot, group[0] && dirname(group[0].module.path));
      if (config)
        allowModules(pending, config, group.some(isNewer) && !isAmong(setup.version, '<2.13') ? 11 : 6);
    }
    for (const file of files) allowBridge(pending, file);
    warnOfSyntax(pending, files, () => limitOf(setup.version));
    return pending;
  },
};
