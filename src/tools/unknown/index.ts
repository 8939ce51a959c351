// The fallback for a tool that has no adapter. Its config and the files that it is handed stay loadable both ways.
import { groupBy } from '../../base/collections.js';
import { findingIn, reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import type { Package } from '../../project/packages.js';
import type { Reader } from '../reader.js';
import type { Tool } from '../tool.js';
import { type Input, InputFinder } from './inputs.js';

const DOCS = 'https://nodejs.org/api/modules.html#loading-ecmascript-modules-using-require';

function readerOf(inputs: readonly Input[], traits: Omit<Reader, 'reads'>): Reader {
  const modules = new Set<Module>(inputs.flatMap((input) => input.modules));
  return { ...traits, reads: (module) => modules.has(module) };
}

function adapterFor(name: string, owner: Package, inputs: readonly Input[]): Tool {
  const loaded = inputs.filter(({ onlyParses }) => !onlyParses);
  return {
    name,
    docs: DOCS,
    detect: (setup) => (setup.package === owner ? setup : undefined),
    readers: () => [
      readerOf(loaded, { how: 'require' }),
      readerOf(
        loaded.filter(({ isSpelled }) => !isSpelled),
        { how: 'require', fixedName: true },
      ),
    ],
    configure(_, plan) {
      const files = new Set(
        inputs.flatMap(({ modules }) => modules).filter((module) => plan.converts(module)),
      ).size;
      const [first] = inputs;
      if (!first || files === 0) return {};
      const why = reason(loaded.length > 0 ? 'unknownTool' : 'unknownChecker', { tool: name, files });
      return { findings: [findingIn(first.file, { ...why, at: first.at, tool: name })] };
    },
  };
}

export const UNKNOWN: Tool & { discover(program: ProgramAnalysis, known: readonly Tool[]): Tool[] } = {
  name: 'unknown tools',
  docs: DOCS,
  discover: (program, known) =>
    [...groupBy(program.graph.modules, (module) => module.package)].flatMap(([owner, modules]) => {
      const inputs = new InputFinder(program, known, owner).findAll(modules);
      return [...groupBy(inputs, ({ tool }) => tool)].map(([name, own]) => adapterFor(name, owner, own));
    }),
};
