import { basename } from 'node:path';
import { reason } from '../../diagnostics/index.js';
import { replaceValue } from '../support/config-edit.js';
import { parseConfig, valueAt } from '../support/config.js';
import type { Tool } from '../tool.js';
import { configFile, requiringReaders } from './cosmiconfig.js';
import { globMatcher, widenedFor } from './patterns.js';
import { PendingEdits } from './pending-edits.js';
import { followsPatternsIn } from './renames.js';
import { type Found, Snapshot, tableOf } from './snapshot.js';

const LOADING = {
  name: /^(\.lintstagedrc|lint-staged\.config)\.js$/,
  findsRenamed: '10.2.13',
  imports: '12.1.2',
};

const CONFIG_NAMES = [
  'package.json#lint-staged',
  ...['', '.json', '.yaml', '.yml', '.mjs', '.js', '.cjs'].map((extension) => `.lintstagedrc${extension}`),
  ...['mjs', 'js', 'cjs'].map((extension) => `lint-staged.config.${extension}`),
];

function renameKey(text: string, { file, path }: Found, key: string, next: string): string | undefined {
  const config = parseConfig(text, file);
  const tasks = valueAt(config?.root, ...path);
  const entry = tasks?.kind === 'object' ? tasks.entries.get(key) : undefined;
  return config && entry && replaceValue(config, entry.key, next);
}

export const lintStaged: Tool = {
  name: 'lint-staged',
  docs: 'https://github.com/lint-staged/lint-staged#configuration',
  configs: [configFile(LOADING)],
  readers: (setup) => requiringReaders(LOADING, setup),
  hooks: followsPatternsIn(/^(\.lintstagedrc|lint-staged\.config)\./),

  // "*.js": "eslint" becomes "*.{js,cjs}": "eslint", so that a renamed source is still checked.
  review({ package: { folder } }, { program: { project } }, { renames }, textOf) {
    const pending = new PendingEdits(project, textOf, renames);
    const found = renames.size > 0 ? new Snapshot(project).findIn(folder, CONFIG_NAMES) : undefined;
    if (!found) return {};
    for (const key of Object.keys(tableOf(found.data))) {
      const matches = globMatcher(folder, [key], { anyDepth: true });
      const lost = [...renames].filter(
        ([path, { to }]) => !basename(path).startsWith('.') && matches(path) && !matches(to),
      );
      const pattern = lost.reduce((widened, [, { to }]) => widenedFor(widened, to), key);
      if (pattern !== key)
        pending.edit(found.file, reason('lintPatternAdded', { pattern }), (text) =>
          renameKey(text, found, key, pattern),
        );
    }
    return pending;
  },
};
