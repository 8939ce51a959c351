// Which transformer jest hands a file to, and what that makes of an ES module. https://jestjs.io/docs/code-transformation
import { isTypeScript, packageNameOf } from '../../../base/paths.js';
import type { ProgramAnalysis } from '../../../program/index.js';
import { declaredRange } from '../../../project/packages.js';
import { isAmong, versionInUse } from '../../../project/versions.js';
import { type ConfigValue, itemsOf, scalarOf, stringOf, valueAt } from '../../support/config.js';
import { babelConfigsIn, babelOutput, type ModuleOutput } from '../babel.js';
import type { JestConfig, Setting } from './config.js';

export interface Transformer {
  /** Its package, or the path of a file of the project. */
  name: string;
  pattern: string;
  /** Absent if jest or a preset of ts-jest supplies it. */
  entry?: Setting;
}

const DEFAULT_PATTERN = '\\.[jt]sx?$';

const OUTPUTS: Record<string, ModuleOutput | undefined> = {
  '@swc/jest': 'as-asked',
  '@sucrase/jest-plugin': 'as-asked',
  'esbuild-jest': 'commonjs',
  'react-scripts': 'commonjs',
};

function nameIn(entry: ConfigValue | undefined): string {
  const [named] = itemsOf(entry);
  const written = stringOf(named) ?? (named?.kind === 'unknown' ? named.from?.specifier : undefined) ?? '';
  const name = written.replaceAll('\\', '/').replace(/.*node_modules\//, '');
  return /^[<./]/.test(name) ? name : packageNameOf(name);
}

/** What the presets of ts-jest set, whether `preset` names one or the config spreads it. */
function fromTsJest(config: JestConfig, version: string | undefined): Transformer[] {
  const preset = config.string('preset') ?? '';
  const isOwn = config.table('transform').some(([, { value }]) => nameIn(value) === 'ts-jest');
  const isSpread = !isOwn && config.helpers().some((name) => packageNameOf(name) === 'ts-jest');
  if (!preset.startsWith('ts-jest') && !isSpread) return [];
  // A pattern that is spelled as the preset spells it replaces the preset's entry.
  const dot = isSpread && isAmong(version, '29.2.x') ? '.' : '\\.';
  if (preset.includes('js-with-ts')) return [{ name: 'ts-jest', pattern: '^.+\\.[tj]sx?$' }];
  const forScripts = preset.includes('js-with-babel') ? [{ name: 'babel-jest', pattern: '^.+\\.jsx?$' }] : [];
  return [{ name: 'ts-jest', pattern: `^.+${dot}tsx?$` }, ...forScripts];
}

export class Transformers {
  readonly config: JestConfig;
  readonly tsJestVersion: string | undefined;
  private readonly program: ProgramAnalysis;
  private readonly list: Transformer[];
  private readonly outputs = new Map<string, ModuleOutput | 'unknown'>();

  constructor(program: ProgramAnalysis, config: JestConfig) {
    const { packages } = program.project;
    this.program = program;
    this.config = config;
    this.tsJestVersion = versionInUse(packages, 'ts-jest', packages.ownerOf(config.own.file))?.version;
    const listed = [
      ...config.table('transform').map(([pattern, entry]) => ({ name: nameIn(entry.value), pattern, entry })),
      ...fromTsJest(config, this.tsJestVersion),
    ];
    const isSet = listed.length > 0 || config.setting('transform') !== undefined;
    this.list = isSet ? listed : [{ name: 'babel-jest', pattern: DEFAULT_PATTERN }];
  }

  of(path: string): Transformer | undefined {
    return this.list.find(({ pattern }) => this.config.matchesRegex(pattern, path));
  }

  /** Where the options of ts-jest stand, or would. Before 29 that is under `globals`. */
  tsJestOptions({ entry, pattern }: Transformer): Setting {
    const globals = this.config.placeOf('globals');
    const old = valueAt(globals.value, 'ts-jest');
    if (old || isAmong(this.tsJestVersion, '<29'))
      return { ...globals, path: [...globals.path, 'ts-jest'], value: old };
    const transform = this.config.placeOf('transform');
    const place = entry && !entry.foreign ? entry : { ...transform, path: [...transform.path, pattern] };
    return { file: place.file, path: [...place.path, 1], value: itemsOf(entry?.value)[1] };
  }

  /** What becomes of the file if it is an ES module. */
  output(path: string): ModuleOutput | 'unknown' {
    const transformer = this.of(path);
    if (!transformer) return 'unchanged';
    const key = `${transformer.pattern}\0${isTypeScript(path)}\0${this.program.project.packages.ownerOf(path).folder}`;
    const output = this.outputs.get(key) ?? this.outputOf(transformer, path);
    this.outputs.set(key, output);
    return output;
  }

  private outputOf(transformer: Transformer, path: string): ModuleOutput | 'unknown' {
    const { project, roles } = this.program;
    const { name, entry } = transformer;
    if (name === 'ts-jest') return this.tsJestOutput(transformer, path);
    if (this.config.helpers().some((helper) => helper.startsWith('next/jest'))) return 'as-asked';
    // react-scripts starts jest itself, with a transformer of its own.
    if (this.config.commands.length === 0 && declaredRange(project.packages.ownerOf(path), 'react-scripts'))
      return 'commonjs';
    const own = /^[<./]/.test(name) ? roles.scriptFor(this.config.pathOf(name)) : undefined;
    const wrapsBabel = own?.edges.some(({ request }) => request.specifier === 'babel-jest');
    if (name !== 'babel-jest' && !wrapsBabel) return OUTPUTS[name] ?? 'unknown';
    const folders = new Set([
      this.config.rootDir,
      project.packages.ownerOf(path).folder,
      ...this.config.commands.map(({ folder }) => folder),
    ]);
    return babelOutput(
      [itemsOf(entry?.value)[1], ...[...folders].flatMap((folder) => babelConfigsIn(project, folder))],
      'test',
    );
  }

  private tsJestOutput(transformer: Transformer, path: string): ModuleOutput {
    const { project } = this.program;
    const given = valueAt(this.tsJestOptions(transformer).value, 'tsconfig');
    const named = stringOf(given);
    const file = named === undefined ? undefined : this.config.pathOf(named);
    const tsconfig = project.tsconfigs.find((one) => one.file === file) ?? project.tsconfigOf(path);
    const option = (name: string): unknown => scalarOf(valueAt(given, name)) ?? tsconfig?.options[name];
    if (!isTypeScript(path) && option('allowJs') !== true) return 'unchanged';
    if (isAmong(this.tsJestVersion, '<27')) return 'commonjs';
    // With `isolatedModules` and `nodenext` it goes by the package's "type", and a tsconfig that is named takes no overrides.
    const followsType =
      named !== undefined && option('isolatedModules') === true && !isAmong(this.tsJestVersion, '<29.3');
    return followsType ? 'unchanged' : 'as-asked';
  }
}
