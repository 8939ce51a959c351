import { dirname, resolve } from 'node:path';
import { reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import type { Feature, Reader } from '../reader.js';
import { allValues, type Config, stringOf, valueAt } from '../support/config.js';
import { configsIn, isOneOf, scriptsAt, withAllTheyLoad } from '../support/files.js';
import type { Setup, Tool } from '../tool.js';
interface Handler {
  module: Module;
  name: string;
  /** The folder that is deployed. */
  folder: string;
  /** The major version of Node, if the deployment names it. */
  node?: number;
}

const DEPLOYMENTS = ['serverless', 'template', 'sam'].flatMap((stem) =>
  ['yml', 'yaml', 'json'].map((extension) => `${stem}.${extension}`),
);

/** The Serverless Framework spells its keys in lower case, and SAM with capitals. */
function handlersIn(program: ProgramAnalysis, { file, root }: Config): Handler[] {
  const defaults = valueAt(root, 'provider') ?? valueAt(root, 'Globals', 'Function');
  return allValues(root).flatMap((settings) => {
    if (settings.kind !== 'object') return [];
    const read = (...keys: string[]): string | undefined =>
      [settings, defaults].flatMap((from) => keys.map((key) => stringOf(valueAt(from, key)))).find(Boolean);
    const [, path, name] = /^(.*?[^/.]+)\.(\w+)$/.exec(read('handler', 'Handler') ?? '') ?? [];
    if (path === undefined || name === undefined) return [];
    const folder = resolve(dirname(file), read('CodeUri') ?? '.');
    const node = Number(/^nodejs(\d+)/.exec(read('runtime', 'Runtime') ?? '')?.[1]) || undefined;
    return scriptsAt(program, folder, [path]).map((module) => ({ module, name, folder, node }));
  });
}

function readersOf(
  program: ProgramAnalysis,
  handlers: readonly Handler[],
  { module, folder, node = 22 }: Handler,
): Reader[] {
  const reads = isOneOf(withAllTheyLoad(program, [module]));
  const names = handlers.filter((other) => other.module === module).map(({ name }) => name);
  const hasManifest = program.project.packages.at(folder) !== undefined;
  const because = hasManifest
    ? undefined
    : reason('deployedWithoutManifest', { folder: program.project.nameOf(folder) });
  // The runtime switches `require` of ES modules off.
  const lacks: Feature[] = ['require-of-modules'];
  if (node < 18) lacks.push('import-attributes');
  if (node < 14 || !hasManifest) lacks.push('modules');
  return [
    { how: 'import', reads: isOneOf([module]), exports: 'by-name', names: () => names },
    { how: 'run', reads, lacks, because },
  ];
}

export const lambda: Tool<Setup & { handlers: Handler[] }> = {
  name: 'AWS Lambda',
  package: 'serverless',
  docs: 'https://docs.aws.amazon.com/lambda/latest/dg/lambda-nodejs.html',
  detect(setup, program) {
    const handlers = configsIn(program, setup.package, DEPLOYMENTS).flatMap((config) =>
      handlersIn(program, config),
    );
    return handlers.length > 0
      ? { ...setup, version: undefined, handlers: handlers.filter(({ module }) => !module.file?.frozen) }
      : undefined;
  },
  readers: ({ handlers }, { program }) =>
    handlers.flatMap((handler) => readersOf(program, handlers, handler)),
};
