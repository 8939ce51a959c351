// Dependencies, and how they can be imported.
import { bridged, kept, message, requireCall, warning } from '../entry.js';

export const codes = {
  'unresolved-require': bridged('The module is not found', 'Install, build or correct it, and run again.'),
  'require-only': bridged('Only require can load it', 'Upgrade the package, or read the file with node:fs.'),
  'dual-package': bridged(
    'An import would load another build',
    'Convert or upgrade the other users of the package, then import it.',
  ),
  'needs-parent': bridged(
    'It asks who required it',
    'Pass it the path that it needs, or use a package that does not read module.parent.',
  ),
  'dependency-not-installed': warning(
    'A dependency is not installed',
    'Install the dependencies before converting: that gives named imports, and shows whether there is a default export.',
  ),
  'caller-path': kept(
    'A package looks for its path in the call stack',
    'Hand the package an absolute path, such as path.join(__dirname, name), and run again.',
  ),
  'main-module-fallback': warning(
    'A package no longer knows the started script',
    'Tell the package what it took from there, such as the version or the root folder, or keep this file.',
  ),
  'main-module': kept(
    'The started script is looked up through require.main',
    'Read process.argv[1] in place of require.main or process.mainModule.',
  ),
};

export interface Bridged {
  specifier: string | undefined;
}

const stays = ({ specifier }: Bridged, why: string): string => `${requireCall(specifier)} stays: ${why}.`;

const LOAD_FAILURES = {
  'not-found': (specifier: string): string => `imports ${specifier}, which is no full path of a file`,
  'not-importable': (specifier: string): string => `imports ${specifier} as only a bundler can`,
  'no-such-export': (name: string): string => `imports the name ${name}, which Node does not find`,
  'commonjs-variable': (name: string): string => `uses ${name}`,
};

export const messages = {
  packageReadsStack: message(
    'caller-path',
    ({ specifier, name }: { specifier: string; name: string }) =>
      `${name ? `${name}() of ` : ''}${specifier} takes the path of its caller from the stack, and would get a file: URL from an ES module.`,
  ),
  packageNotInstalled: message(
    'dependency-not-installed',
    ({ name, others }: { name: string; others: number }) => {
      const places = others > 0 ? ` here and in ${others} more ${others > 1 ? 'places' : 'place'}` : '';
      return `${name} is not installed, so it is imported by its default${places}.`;
    },
  ),
  packageNotFound: message('unresolved-require', (it: Bridged) =>
    stays(it, 'it finds no file, so its full path is unknown'),
  ),
  exportedForRequireOnly: message('require-only', (it: Bridged) =>
    stays(it, 'the package exports this path for require only'),
  ),
  loneFileInNodeModules: message('require-only', (it: Bridged) =>
    stays(it, 'import does not find a lone file in node_modules'),
  ),
  processOpensStdin: message('require-only', (it: Bridged & { file: string }) =>
    stays(it, `an import of it opens standard input, which ${it.file} could then no longer read directly`),
  ),
  jsonInOneBuild: message('dual-package', (it: Bridged) =>
    stays(it, 'the package gives import another file than require, and one of them is JSON'),
  ),
  importBuildLacks: message('dual-package', (it: Bridged & { member: string }) =>
    stays(it, `its import build is not seen to give ${it.member} in the same way`),
  ),
  importBuildFails: message(
    'dual-package',
    (it: Bridged & { file: string; subject: string; kind: keyof typeof LOAD_FAILURES }) =>
      stays(it, `Node cannot load its import build, where ${it.file} ${LOAD_FAILURES[it.kind](it.subject)}`),
  ),
  importBuildAwaits: message('dual-package', (it: Bridged) =>
    stays(
      it,
      'its import build has a top-level await, so this file would load later, and could no longer be required',
    ),
  ),
  packageFallsBack: message(
    'main-module-fallback',
    ({ specifier }: { specifier: string }) =>
      `${specifier} looks for the started script in require.main, and will find none when this file is started.`,
  ),
  notImportable: message('require-only', (it: Bridged) => stays(it, 'import cannot load this kind of file')),
  packageTooDeep: message('require-only', (it: Bridged) =>
    stays(it, 'the package nests too deeply for its exports to be read'),
  ),
  packageLooksAtParent: message('needs-parent', (it: Bridged) =>
    stays(it, 'the package reads module.parent, which an import does not set'),
  ),
  importBuildUnmarked: message('dual-package', (it: Bridged) =>
    stays(it, 'the package does not mark its import build as an ES module'),
  ),
  secondCopy: message('dual-package', (it: Bridged & { user: string }) =>
    stays(it, `${it.user} requires the package too, and an import would load a second copy`),
  ),
  importBuildDiffers: message('dual-package', (it: Bridged) =>
    stays(it, 'its import build gives another value, or one that is read-only'),
  ),
};
