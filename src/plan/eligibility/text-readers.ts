// Reads who takes a file as text, and not as a module. Gives the reason to keep such a file.
import type { Facts } from '../../analyze/facts.js';
import { type Reason, reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import { isFixture } from '../../program/roles/conventions.js';
import type { PlanState } from '../state.js';

export function bundleReason({ path, facts }: Module): Reason | undefined {
  const isBundle = /[.-]min\.js$/.test(path) || facts?.hasBundleRuntime === true;
  return isBundle && facts?.commonJs !== 'none' ? reason('bundledFile') : undefined;
}

export function textReason({ program }: PlanState, module: Module): Reason | undefined {
  const { roles } = program;
  const reader = roles.readBy.get(module);
  if (reader && module.facts?.commonJs !== 'none') return reason('readAsText', { reader: reader.name });
  const unreached =
    module.incoming.length === 0 &&
    !roles.namings.has(module) &&
    !roles.computed.has(module) &&
    !roles.handedOut.has(module);
  const usesProject = module.edges.some(({ target }) => target?.file && !isFixture(target.name));
  return unreached && !usesProject && isFixture(module.name) ? reason('unloadedFixture') : undefined;
}

/** A script tag for such a file is the entry of a bundler, since no browser could run it as it is. */
const needsBundler = ({ commonJs, requests, exports }: Facts): boolean =>
  commonJs === 'plain' &&
  (requests.some(({ timing }) => timing === 'eager') ||
    exports.single !== undefined ||
    Boolean(exports.named?.entries.length));

/** The page that loads the file as a classic script, if one does. */
export function pageOf({ program }: PlanState, module: Module): string | undefined {
  const { facts } = module;
  return facts && !facts.esSyntax && !needsBundler(facts) ? program.roles.inPages.get(module) : undefined;
}
