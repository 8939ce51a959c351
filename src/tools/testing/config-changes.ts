// Changes to a runner's config, as data, so that a plan can ask whether they are possible before it relies on them.
import { reason } from '../../diagnostics/index.js';
import type { ConfigEdit } from '../../plan/plan.js';
import { readText } from '../../project/disk.js';
import { appendValue, setValue } from '../support/config-edit.js';
import { type ConfigPath, dataOf, itemsOf, parseConfig, valueAt } from '../support/config.js';

export interface ConfigChange {
  file: string;
  path: ConfigPath;
  /** `append` adds an item to a list. */
  action: 'set' | 'append';
  value: unknown;
  /** A place in the same file whose value, as earlier edits left it, is taken instead. */
  copyOf?: ConfigPath;
  /** The name under which the report lists it. */
  setting: string;
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Nothing if the place cannot be edited. A change that has been made already is not made again. */
function apply(change: ConfigChange, text: string): string | undefined {
  const { file, path, action, copyOf } = change;
  const root = parseConfig(text, file)?.root;
  const value = (copyOf && dataOf(valueAt(root, ...copyOf))) ?? change.value;
  const present = valueAt(root, ...path);
  const held = action === 'append' ? itemsOf(present) : present ? [present] : [];
  if (held.some((one) => isSame(dataOf(one), value))) return text;
  return (action === 'append' ? appendValue : setValue)(text, file, path, value);
}

export const isPossible = (change: ConfigChange): boolean =>
  apply(change, readText(change.file) ?? '') !== undefined;

export const distinct = (changes: readonly ConfigChange[]): ConfigChange[] => [
  ...new Map(changes.map((change) => [JSON.stringify(change), change])).values(),
];

export function configEdit(change: ConfigChange, step: ConfigEdit['step']): ConfigEdit {
  const details = { setting: change.setting, value: change.value, adds: change.action === 'append' };
  return {
    file: change.file,
    step,
    rewrite: (text) => text && (apply(change, text) ?? text),
    reason: reason(step === 'renames' ? 'settingFollowsRenames' : 'settingForModules', details),
  };
}
