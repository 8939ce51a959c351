// Bundlers, and the hosts that load the files of a project.
import { kept, message, note, warning } from '../entry.js';

export const codes = {
  'tool-limit': kept(
    'A tool could not take it as an ES module',
    'Upgrade the tool, or give the file up as CommonJS. The section on your tools has the command.',
  ),
  'bundler-require': kept(
    'A bundler gives it what only CommonJS has',
    'Import the file or the asset in the way that the bundler documents, or use import().',
  ),
  'bundle-entry': kept(
    'Its value is that of a bundle',
    'Export names in place of one value, or have the bundler expose the default export.',
  ),
  'old-checker': warning(
    'A checker cannot parse the new syntax',
    'Upgrade it, or convert with --pure, which writes no export for require.',
  ),
  'old-node': warning('A Node that is too old for the result', 'Move it to Node 20.19 or newer.'),
  'pinned-node': note(
    'Written for the Node that the project pins',
    'Move the pin to Node 20.19 or newer and run again, or give --target.',
  ),
  'versions-assumed': note(
    'The versions of tools are assumed',
    'Install the dependencies before converting.',
  ),
};

export interface AboutTool {
  tool: string;
}

export const messages = {
  readerLacksModules: message(
    'tool-limit',
    ({ tool }: AboutTool) => `${tool} reads this file, and takes only CommonJS.`,
  ),
  readerLacksImportMeta: message('tool-limit', ({ tool }: AboutTool, because) =>
    `As a module this file would need import.meta, which ${tool} lacks. ${because}`.trim(),
  ),
  readerLacksStringNames: message(
    'tool-limit',
    ({ tool }: AboutTool) =>
      `Code that requires this file needs an export named 'module.exports', which ${tool} cannot take.`,
  ),
  preloadIsScript: message(
    'tool-limit',
    () => 'Electron runs a preload as a plain script, with a require of its own.',
  ),
  deployedWithoutManifest: message(
    'tool-limit',
    ({ folder }: { folder: string }) =>
      `${folder} is deployed without a package.json, so the runtime would not know that its files are ES modules.`,
  ),
  bundlerNeedsRequire: message(
    'bundler-require',
    ({ tool }: AboutTool, because) =>
      `${tool} follows only a require of CommonJS, and none from createRequire. ${because}`,
  ),
  bundlerHasOwnVariables: message(
    'bundler-require',
    ({ tool }: AboutTool) =>
      `In a bundle of ${tool}, this has another meaning than under Node, and no equivalent in import.meta.`,
  ),
  requiredInBundle: message(
    'required-by-commonjs',
    ({ file, tool }: AboutTool & { file: string }) =>
      `${file} requires this file, and ${tool} would give it a namespace in place of its value.`,
  ),
  entryIsExposed: message(
    'bundle-entry',
    ({ tool }: AboutTool) =>
      `The bundle of ${tool} hands out this file's value, which would become an object with a default.`,
  ),
  checkerLacksStringNames: message(
    'old-checker',
    ({
      tool,
      version,
      needed,
      others,
    }: AboutTool & { version?: string; needed?: string; others: number }) => {
      const files = others > 0 ? `this file and ${others} more need` : 'this file needs';
      const upgrade = needed ? ` Upgrade to ${tool} ${needed}.` : '';
      return `${[tool, version].join(' ').trim()} cannot parse the export named 'module.exports', which ${files} for require.${upgrade}`;
    },
  ),
  typesLackRequireForm: message(
    'old-checker',
    ({ tool }: AboutTool) =>
      `${tool} cannot parse an export named 'module.exports', so these declarations have none. A require gives the same value as before, but TypeScript will type it as the namespace.`,
  ),
  nodeIsTooOld: message(
    'old-node',
    ({ version, needed }: { version: string; needed: string }) =>
      `This names Node ${version}, and the converted files are written for Node ${needed} or newer.`,
  ),
  writtenForPin: message(
    'pinned-node',
    ({ version }: { version: string }) =>
      `This pins Node ${version}, so nothing is written that it cannot run. Node 20.19 can import JSON and require an ES module, and would hold no file back.`,
  ),
  versionsAssumed: message(
    'versions-assumed',
    ({ tools, source }: { tools: string[]; source: 'lock-file' | 'range' }) =>
      `${tools.join(', ')}: not installed, so the version is taken from ${source === 'range' ? 'the lowest that package.json allows' : 'the lock file'}.`,
  ),
  generatesCommonJs: message(
    'manual-config',
    ({ tool }: AboutTool) =>
      `${tool} writes new migrations as CommonJS. Convert each one that you generate, or give it the extension .cjs.`,
  ),
};
