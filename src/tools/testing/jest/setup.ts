// What we know of jest: where its config is, how it loads files, and what it needs for ES modules.
import { join } from 'node:path';
import { namePattern } from '../../../base/identifiers.js';
import { jsonNode } from '../../../base/json.js';
import { readText } from '../../../project/disk.js';
import type { Project } from '../../../project/index.js';
import { declaredRange, type Package, scriptsOf } from '../../../project/packages.js';
import { majorOf, versionInUse } from '../../../project/versions.js';

const FLAG = '--experimental-vm-modules';
const CALL =
  /(^|&&|\|\||;)(\s*(?:cross-env\s+)?)((?:\w+=(?:"[^"]*"|'[^']*'|\S*)\s+)*)((?:npx\s+|yarn\s+)?jest(?=\s|$)|node\s+(?=[^&|;]*\bjest(?:\.js)?(?:\s|$)))/g;
const BABEL_CONFIGS = [
  '.babelrc',
  '.babelrc.js',
  '.babelrc.json',
  '.babelrc.cjs',
  'babel.config.js',
  'babel.config.json',
  'babel.config.cjs',
];

export interface JestSetup {
  owner: Package;
  major: number;
  /** The file that holds the config, or would. */
  configFile: string;
  /** The text of the config alone. */
  config: string;
  /** A script already runs jest with the flag. */
  hasFlag: boolean;
  /** Which files a transform compiles to CommonJS. */
  compiles: { javascript: boolean; typescript: boolean };
}

export const isTestName = (name: string): boolean =>
  /(^|\/)__tests__\/|(^|[/.])(test|spec)\.[cm]?[jt]sx?$/.test(name);

export function findJestSetup(project: Project, owner: Package): JestSetup | undefined {
  const scripts = scriptsOf(owner)
    .map(([, script]) => script)
    .filter((script) => /\bjest\b/.test(script));
  const named = scripts.map((script) => /\s(?:--config|-c)[ =](\S+)/.exec(script)?.[1] ?? []).flat();
  const file = [...named, ...['js', 'ts', 'cjs', 'mjs', 'json'].map((end) => `jest.config.${end}`)]
    .map((name) => join(owner.folder, name))
    .find((path) => project.tree.files.has(path));
  if (!file && scripts.length === 0 && owner.manifest.jest === undefined && !declaredRange(owner, 'jest'))
    return undefined;

  const config = file ? (readText(file) ?? '') : JSON.stringify(owner.manifest.jest ?? {});
  const babel =
    BABEL_CONFIGS.map((name) => readText(join(owner.folder, name)) ?? '').join() +
    JSON.stringify((owner.manifest as { babel?: unknown }).babel ?? '');
  const javascript =
    /preset-env|@babel\/env|modules-commonjs/.test(babel) || /@swc\/jest|js-with-ts/.test(config);
  return {
    owner,
    major: majorOf(versionInUse(project.packages, 'jest', owner)?.version) ?? 29,
    configFile: file ?? owner.file,
    config,
    hasFlag: scripts.some((script) => script.includes(FLAG)),
    compiles: { javascript, typescript: javascript || /ts-jest/.test(config) },
  };
}

/** Has a script start jest with the flag. `bin` is the path of jest's own script, which makes the command work on Windows too. */
export function withFlag(script: string, bin: string | undefined): string {
  if (script.includes(FLAG)) return script;
  return script.replace(CALL, (_, separator: string, lead: string, variables: string, command: string) => {
    const start = separator + lead;
    if (command.startsWith('node')) return `${start}${variables}node ${FLAG} `;
    if (bin) return `${start}${variables}node ${FLAG} ${bin}`;
    if (!variables.includes('NODE_OPTIONS=')) return `${start}NODE_OPTIONS=${FLAG} ${variables}${command}`;
    return (
      start + variables.replace(/NODE_OPTIONS=(["']?)(.*?)\1(?=\s)/, `NODE_OPTIONS="$2 ${FLAG}"`) + command
    );
  });
}

/** Where the `{` of the config stands in its file. */
export function configStart(text: string, file: string): number | undefined {
  if (file.endsWith('.json')) return jsonNode(text, file.endsWith('package.json') ? ['jest'] : [])?.offset;
  const exported = /(?:module\.exports\s*=|export default)\s*(\{|[\w$]+)/d.exec(text);
  const name = namePattern(exported?.[1] ?? '');
  const declared =
    name === '{'
      ? exported
      : name
        ? new RegExp(`(?:const|let|var)\\s+${name}\\b[^=]*=\\s*(\\{)`, 'd').exec(text)
        : undefined;
  return declared?.indices?.[1]?.[0];
}

/** ts-jest does not follow `nodenext`, so it is told which format to emit. TypeScript 6 deprecates the resolution `node`. */
export function tsJestTransform(native: boolean, typescriptMajor = 5): Record<string, unknown> {
  const tsconfig = {
    module: native ? 'esnext' : 'commonjs',
    moduleResolution: native || typescriptMajor >= 6 ? 'bundler' : 'node',
    esModuleInterop: true,
  };
  return { '^.+\\.tsx?$': ['ts-jest', { useESM: native, tsconfig }] };
}
