// What `--verify` runs: the command that was given, or the project's own scripts.
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { MigrationError } from '../base/errors.js';
import { ancestors, isInside, relativePath } from '../base/paths.js';
import { type Invocation, searchPath } from '../format/process.js';
import type { Settings } from '../options.js';
import { isFolder, realPath } from '../project/disk.js';
import { managerOf } from '../project/manager.js';
import { type Package, Packages, scriptsOf } from '../project/packages.js';
import { commonFolder } from '../project/root.js';
import { select } from '../project/selection.js';
import { Tree } from '../project/tree.js';

export interface VerifyCommand extends Invocation {
  /** As reports show it. */
  name: string;
  /** It is the project's build script. */
  builds?: boolean;
  /** The same script without its `pre` and `post` scripts, for when one of those is what fails. */
  alone?: VerifyCommand;
}

/** In the order in which they run, each by the first of its names that the package has. */
const SCRIPTS = [
  ['build'],
  ['typecheck', 'type-check', 'check-types', 'check:types', 'test:types'],
  ['lint'],
  ['test'],
];

function scriptNames(owner: Package): string[] {
  const present = new Map(scriptsOf(owner));
  return SCRIPTS.flatMap((names) => names.find((name) => present.has(name)) ?? []);
}

/** The nearest package with such scripts, from the current folder or else from the paths. Failing that, all within the paths. */
function packagesToVerify(packages: Packages, root: string, { cwd, paths }: Settings): Package[] {
  const withScripts = (folders: string[]): Package[] =>
    folders.flatMap((folder) => packages.at(folder) ?? []).filter((one) => scriptNames(one).length > 0);
  const starts = [realPath(cwd) ?? cwd, commonFolder(cwd, paths)];
  const [around] = withScripts(
    starts.flatMap((start) => [...ancestors(start)]).filter((at) => isInside(root, at)),
  );
  if (around) return [around];
  const [tree, selection] = [new Tree(root), select(paths, cwd)];
  const manifests = [...tree.files].filter(
    (file) => basename(file) === 'package.json' && !tree.isIgnored(file),
  );
  return withScripts(manifests.filter(selection.includes).map((file) => dirname(file)));
}

function projectScripts(root: string, settings: Settings): VerifyCommand[] {
  const packages = new Packages(root);
  const commands = packagesToVerify(packages, root, settings).flatMap((owner) => {
    const manager = managerOf(packages, owner);
    const isHere = owner.folder === root || owner.folder === realPath(settings.cwd);
    const place = isHere ? '' : ` (in ${relativePath(root, owner.folder)})`;
    const present = new Map(scriptsOf(owner));
    return scriptNames(owner).map((script): VerifyCommand => {
      const running = (command: string): VerifyCommand => ({
        name: command + place,
        command,
        cwd: owner.folder,
        // With CI set, a test runner ends instead of watching for changes.
        env: { CI: 'true' },
        builds: script === 'build',
      });
      const hasHooks = manager === 'npm' && (present.has(`pre${script}`) || present.has(`post${script}`));
      const alone = hasHooks ? running(`npm run ${script} --ignore-scripts`) : undefined;
      return { ...running(`${manager} run ${script}`), alone };
    });
  });
  if (commands.length > 0) return commands;
  throw new MigrationError(
    'usage',
    'the project has no build, typecheck, lint or test script: give --verify a command, as in --verify "node main.js"',
  );
}

/** `cjs2esm --verify src` takes the folder for the command. But `tap` may be both a folder and a program. */
export function refuseFolderAsCommand(command: string, cwd: string): void {
  if (command === '' || !isFolder(resolve(cwd, command))) return;
  const isName = /^[\w-]+$/.test(command) && command !== 'test';
  if (isName && searchPath(cwd).some((folder) => existsSync(join(folder, command)))) return;
  throw new MigrationError(
    'usage',
    `--verify takes a command, and ${command} is a folder. Put paths first: cjs2esm ${command} --verify, or cjs2esm ${command} --verify "npm test"`,
  );
}

export function commandsToVerify(root: string, settings: Settings): VerifyCommand[] {
  const { verify, verifyFolder, cwd } = settings;
  return typeof verify === 'string'
    ? [{ name: verify, command: verify, cwd: verifyFolder ?? cwd }]
    : projectScripts(root, settings);
}
