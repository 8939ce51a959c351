// Which test runners find a test under another extension than `.js`. One that does not would skip it in silence.
import type { Project } from '../project/index.js';
import { declaredRange, type Package, scriptsOf } from '../project/packages.js';

const FINDS_CJS_AND_MJS: Record<string, (major: number) => boolean> = {
  mocha: (major) => major >= 9,
  ava: (major) => major >= 4 && major < 8,
  tap: (major) => major >= 15,
  jasmine: () => false,
  'jasmine-node': () => false,
  '@hapi/lab': () => false,
  lab: () => false,
  nodeunit: () => false,
  qunit: () => false,
};

export const looksLikeTest = (name: string): boolean =>
  /(^|\/)(tests?|specs?|__tests__)\/|(^|[/._-])(test|spec)\.[cm]?[jt]s$|(^|\/)test-[^/]*$/i.test(name);

/** A runner of the package that looks for its own files, and would miss one that is renamed. */
export function runnerBlindToRenames(project: Project, owner: Package): string | undefined {
  const scripts = scriptsOf(owner).map(([, script]) => script);
  return Object.entries(FINDS_CJS_AND_MJS).find(([runner, finds]) => {
    const calls = scripts.filter((script) =>
      new RegExp(`(^|[\\s/_])${runner.replace(/^.*\//, '')}(\\s|$)`).test(script),
    );
    if (calls.length === 0 && !declaredRange(owner, runner)) return false;
    // A pattern on the command line is followed where it stands.
    if (calls.length > 0 && calls.every((script) => /\*[^\s]*js\b/.test(script))) return false;
    return (
      !finds(project.packages.majorOf(runner, owner) ?? 0) ||
      calls.some((script) => script.includes('--extension'))
    );
  })?.[0];
}

/** Files and package.json fields that hold the patterns of a test runner. */
export const isRunnerConfig = (name: string): boolean =>
  /(^|\/)(\.mocharc\.\w+|mocha\.opts|jasmine\.json|\.taprc|\.borp\.ya?ml|jest\.config\.json)$|^(mocha|ava|tap|jest)$/.test(
    name,
  );
