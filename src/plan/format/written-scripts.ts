// Reads the paths that scripts write to. Finds the folders of the package in which one writes CommonJS as a `.js` file:
//
//     writeFileSync(join(__dirname, `tmp-${id}`, 'tool.config.js'), 'module.exports = {}');
import { dirname, join, resolve } from 'node:path';
import type { PathString } from '../../analyze/facts.js';
import type { Module } from '../../graph/module.js';
import type { PlanState } from '../state.js';

export interface WrittenScript {
  writer: Module;
  at: number;
  /** Where the path is computed, a file in the last folder that is known. */
  path: string;
}

export function writtenScripts(
  { program: { graph } }: PlanState,
  modules: readonly Module[],
): WrittenScript[] {
  return modules.flatMap((writer) => {
    const { pathStrings = [], openPaths = [] } = (writer.file?.frozen ? undefined : writer.facts) ?? {};
    const writesScript = ({ anchored, uses, end }: PathString): boolean =>
      anchored && uses.some((use) => use.writesCommonJs) && writer.text.endsWith('.js', end - 1);
    const placed = ({ path, start }: PathString, name = ''): WrittenScript => ({
      writer,
      at: start,
      path: join(resolve(dirname(writer.path), path), name),
    });
    return [
      ...pathStrings.filter(writesScript).map((string) => placed(string)),
      ...openPaths.filter(writesScript).map((string) => placed(string, '*.js')),
      // A file that is there already is planned as a generated one.
    ].filter(({ path }) => !graph.scriptAt(path));
  });
}
