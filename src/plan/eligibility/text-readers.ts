// Reads who takes a file as text, and not as a module. Gives the reason to keep such a file.
import type { Facts } from '../../analyze/facts.js';
import type { Reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import { isFixture } from '../../program/roles/conventions.js';
import type { PlanState } from '../state.js';

/** What browserify and webpack put at the top of their output. */
const looksBundled = (text: string): boolean =>
  /["']MODULE_NOT_FOUND["'].{0,60}\{exports:\s?\{\}\}|\/\/ webpackBootstrap/.test(text.slice(0, 5000));

export function bundleReason(module: Module): Reason | undefined {
  if ((/[.-]min\.js$/.test(module.path) || looksBundled(module.text)) && module.facts?.commonJs !== 'none') {
    return {
      code: 'bundled-file',
      message: 'The file is a bundle or a minified copy, which nobody edits and a script tag may load.',
    };
  }
  return undefined;
}

export function textReason({ program }: PlanState, module: Module): Reason | undefined {
  const { roles } = program;
  const readers = [
    ...(roles.namings.get(module) ?? [])
      .filter(({ string }) => /^readFile(Sync)?$/.test(string.callee ?? ''))
      .map(({ holder }) => holder),
    ...module.incoming
      .filter(
        ({ from, request }) =>
          request.via === 'resolve' &&
          /readFile(Sync)?\(\s*$/.test(from.text.slice(Math.max(0, request.start - 30), request.start)),
      )
      .map(({ from }) => from),
  ];
  if (readers[0] && module.facts?.commonJs !== 'none')
    return { code: 'read-as-text', message: `${readers[0].name} reads this file as text.` };
  const unreached =
    module.incoming.length === 0 &&
    !roles.namings.has(module) &&
    !roles.computed.has(module) &&
    !roles.handedOut.has(module);
  const usesProject = module.edges.some(({ target }) => target?.file && !isFixture(target.name));
  return unreached && !usesProject && isFixture(module.name)
    ? { code: 'read-as-text', message: 'Nothing loads this fixture, so a test probably reads its text.' }
    : undefined;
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
