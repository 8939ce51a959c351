import { dirname, resolve } from 'node:path';
import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import type { Package } from '../../project/packages.js';
import { isAmong } from '../../project/versions.js';
import { scriptCommands } from '../support/commands.js';
import { isOneOf, scriptsAt, scriptsBelow, usersOf } from '../support/files.js';
import type { Tool } from '../tool.js';

const AUTOLOAD = /^(@fastify\/|fastify-)autoload$/;

/** The files in the folders that are handed over as `dir`, where the plugin is registered. */
const autoloaded = (program: ProgramAnalysis, owner: Package): Module[] =>
  usersOf(program, owner, AUTOLOAD).flatMap(({ path, facts }) => {
    const folders = (facts?.pathStrings ?? []).filter(
      ({ anchored, uses }) => anchored && uses.some(({ key }) => key === 'dir'),
    );
    return scriptsBelow(
      program,
      owner,
      folders.map((folder) => resolve(dirname(path), folder.path)),
    );
  });

export const fastifyAutoload: Tool = {
  name: '@fastify/autoload',
  commands: [],
  docs: 'https://github.com/fastify/fastify-autoload#readme',
  readers({ package: owner }, { program }) {
    const files = autoloaded(program, owner);
    const picksUp = (path: string): boolean =>
      /js$/.test(path) && files.some((file) => dirname(file.path) === dirname(path));
    return [{ how: 'import', reads: isOneOf(files), picksUp }];
  },
};

export const fastifyCli: Tool = {
  name: 'fastify-cli',
  commands: ['fastify'],
  docs: 'https://github.com/fastify/fastify-cli#start',
  // It takes the plugin from the default, and its options from a name beside that. Until late in 2.x it only requires.
  readers({ package: owner, version }, { program }) {
    const paths = scriptCommands(owner, 'fastify').flatMap((command) =>
      command.args.map(({ value }) => resolve(command.folder, value)),
    );
    const reads = isOneOf(
      scriptsAt(
        program,
        owner.folder,
        paths.filter((path) => /\.[cm]?js$/.test(path)),
      ),
    );
    const hasOptions = (module: Module): boolean =>
      reads(module) && module.facts?.exports.members.has('options') === true;
    return [
      { how: isAmong(version, '<3') ? 'require' : 'import', reads },
      { how: 'import', reads: hasOptions, exports: 'by-name' },
    ];
  },
};
