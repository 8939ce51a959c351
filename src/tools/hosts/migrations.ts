// What tools for database migrations have in common.
import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import { isMigration } from '../../program/roles/conventions.js';
import type { Package } from '../../project/packages.js';
import { scriptsBelow } from '../support/files.js';

/** The files of a package in the given folders, and in those that have the usual names. */
export const migrationsOf = (
  program: ProgramAnalysis,
  owner: Package,
  folders: readonly string[],
): Module[] => [
  ...scriptsBelow(program, owner, folders),
  ...scriptsBelow(program, owner, ['.']).filter(({ name }) => isMigration(name)),
];
