// What all bundlers have in common. An adapter says which bundles a package makes, and which syntax its versions read.
import { resolve } from 'node:path';
import { isInside, relativePath } from '../../base/paths.js';
import { reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import type { Package } from '../../project/packages.js';
import { isAmong, type Versions } from '../../project/versions.js';
import { packageOf } from '../detect.js';
import type { Feature, Reader, ToolOutput } from '../reader.js';
import { isOneOf, scriptsBelow, withAllTheyLoad } from '../support/files.js';
import type { Setup, Tool } from '../tool.js';

export interface Bundle {
  entries: Module[];
  /** The bundle hands out the exports of its entry, as a library or a handler does. */
  isExposed?: boolean;
  outputs?: ToolOutput[];
  /** Its rules are written for `.js`, so a renamed file would be bundled without them. */
  hasFixedNames?: boolean;
}

export interface BundlerSetup extends Setup {
  bundles: Bundle[];
}

export interface Bundler extends Omit<Tool<BundlerSetup>, 'detect'> {
  /** Is asked for a package that uses the tool. */
  bundles(setup: Setup, program: ProgramAnalysis): Bundle[];
  /** The versions that read each. Default: all. */
  takes?: Partial<Record<'modules' | 'import-attributes' | 'string-export-names', Versions>>;

  /** Of an entry that has only a default export, it hands out that value and no namespace. */
  unwrapsDefault?: boolean;
}

/** A bundle is one file somewhere else, so `import.meta` says nothing of the source.  */
const NEVER: readonly Feature[] = ['import-meta', 'import-meta-fields', 'top-level-await'];

const hasExports = ({ facts }: Module): boolean => Boolean(facts?.exports.references.length);
const hasOnlyNames = ({ facts }: Module): boolean => facts?.exports.named !== undefined;

/** Components in other languages, such as `.vue`, import scripts that our graph does not reach. */
function sourcesBeside(program: ProgramAnalysis, owner: Package, reached: ReadonlySet<Module>): Module[] {
  const isSource = (module: Module): boolean =>
    module.facts?.esSyntax === true && module.format === 'commonjs' && !module.compilesImports;
  const topFolderOf = ({ path }: Module): string[] =>
    relativePath(owner.folder, path).split('/').slice(0, -1).slice(0, 1);
  const folders = [...reached]
    .filter((module) => isSource(module) && module.package === owner)
    .flatMap(topFolderOf);
  return scriptsBelow(program, owner, [...new Set(folders)]).filter(isSource);
}

function syntaxReaders(tool: Bundler, { version }: Setup, reads: Reader['reads']): Reader[] {
  return Object.entries(tool.takes ?? {})
    .filter(([, versions]) => !isAmong(version, versions))
    .map(([feature, versions]) => ({
      how: 'bundle',
      reads,
      lacks: [feature as Feature],
      upgrade: versions ? { package: packageOf(tool), version: 'latest' } : undefined,
    }));
}

/** The bundle's users must get what they got: the entry's names, or its one value. */
function entryReaders({ name, unwrapsDefault }: Bundler, entries: readonly Module[]): Reader[] {
  const byName = entries.filter(
    (entry) => hasOnlyNames(entry) && !(unwrapsDefault && entry.facts?.exports.named?.literal),
  );
  const asValue = isOneOf(entries.filter((entry) => hasExports(entry) && !byName.includes(entry)));
  const lacks: Feature[] = ['string-export-names'];
  return [
    { how: 'import', reads: isOneOf(byName), exports: 'by-name', lacks },
    unwrapsDefault
      ? { how: 'import', reads: asValue, exports: 'default-only', lacks }
      : { how: 'run', reads: asValue, lacks: ['modules'], because: reason('entryIsExposed', { tool: name }) },
  ];
}

export function bundler(tool: Bundler): Tool<BundlerSetup> {
  return {
    outputs: ({ bundles }) => bundles.flatMap(({ outputs = [] }) => outputs),
    ...tool,
    detect: (setup, program, inUse) =>
      inUse ? { ...setup, bundles: tool.bundles(setup, program) } : undefined,
    readers(setup, plan) {
      const reached = withAllTheyLoad(
        plan.program,
        setup.bundles.flatMap(({ entries }) => entries),
      );
      const reads = isOneOf(
        withAllTheyLoad(plan.program, [...reached, ...sourcesBeside(plan.program, setup.package, reached)]),
      );
      return [
        {
          how: 'bundle',
          reads,
          lacks: NEVER,
          fixedName: setup.bundles.some(({ hasFixedNames }) => hasFixedNames),
          takesBareJson: true,
        },
        ...syntaxReaders(tool, setup, reads),
        ...entryReaders(
          tool,
          setup.bundles.flatMap(({ entries, isExposed }) => (isExposed ? entries : [])),
        ),
        ...(tool.readers?.(setup, plan) ?? []),
      ];
    },
  };
}

/** An output at a path from a folder. A folder that holds the sources too says nothing about any one file. */
export function outputAt(
  folder: string,
  path: string | undefined,
  entries: readonly Module[],
  traits: Omit<ToolOutput, 'path'>,
): ToolOutput[] {
  const whole = resolve(folder, path ?? '.');
  const holdsSources = isInside(whole, folder) || entries.some((entry) => isInside(whole, entry.path));
  return holdsSources ? [] : [{ path: whole, ...traits }];
}

/** A framework bundles all that lies in its folders, by rules of its own. */
export const allBelow =
  (...folders: string[]): Bundler['bundles'] =>
  (setup, program) => [{ entries: scriptsBelow(program, setup.package, folders), hasFixedNames: true }];
