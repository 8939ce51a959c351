// A runner that looks for its own tests would skip one in silence, if it did not know its new extension.
import type { Module } from '../../graph/module.js';
import { looksLikeTest } from '../../program/roles/conventions.js';
import { scriptsOf } from '../../project/packages.js';
import { isAmong, type Versions } from '../../project/versions.js';
import type { Setup, Tool } from '../tool.js';

/** The hooks of a runner that finds `.cjs` and `.mjs` tests only in those versions. */
export function findsRenamedTests(command: string, versions: Versions): NonNullable<Tool['hooks']> {
  const call = new RegExp(`(^|[\\s/_])${command}(\\s|$)`);
  const isBlind = ({ package: owner, version }: Setup): boolean => {
    const scripts = scriptsOf(owner).flatMap(([, script]) => (call.test(script) ? script : []));
    // A pattern on the command line is followed where it stands.
    if (scripts.length > 0 && scripts.every((script) => /\*[^\s]*js\b/.test(script))) return false;
    return !isAmong(version, versions) || scripts.some((script) => script.includes('--extension'));
  };
  return (setup, { modules }) => ({
    missesRenamed(renames) {
      const isRenamedTest = ({ path, name, incoming, package: owner }: Module): boolean =>
        renames.has(path) && owner === setup.package && looksLikeTest(name) && incoming.length === 0;
      const missed = isBlind(setup) ? modules.filter(isRenamedTest) : [];
      return missed.map((test) => [test, { why: 'runner-misses', tool: command }]);
    },
  });
}
