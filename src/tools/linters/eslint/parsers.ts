// Which syntax ESLint's parsers read: https://eslint.org/docs/latest/use/configure/parser
import type { Package, Packages } from '../../../project/packages.js';
import { isAmong, versionInUse } from '../../../project/versions.js';
import { lacksIn, type ParserLimit, type Since } from '../written.js';
import type { Effective } from './effective.js';

/** By the version of ESLint. */
const ESPREE: Since = {
  'dynamic-import': '6.2',
  'import-meta': '7.2',
  'top-level-await': '8',
  'string-export-names': '8.6',
  'import-attributes': '9.14',
};

/** The first version of ESLint that takes each `ecmaVersion`. It refuses every file under a later one. */
const YEARS: [year: number, since: string][] = [
  [Infinity, '7.30'],
  [2021, '7.5'],
  [2020, '6.2'],
  [2019, '5'],
  [2018, '0'],
];

const BABEL: Since = {
  'top-level-await': '7.15',
  'string-export-names': '7.14',
  'import-attributes': '7.26',
};
const TYPESCRIPT: Since = {
  'top-level-await': '3.8',
  'import-attributes': '5.3',
  'string-export-names': '5.6',
};

/** The ESLint that does the work, which may lie within another linter. */
export interface Engine {
  /** As reports show it: `ESLint 8.57.1`, `xo 0.38.2`. */
  name: string;
  /** The package to upgrade. */
  package: string;
  /** That of ESLint. */
  version: string;
}

export interface Parser extends ParserLimit {
  /** The newest `ecmaVersion` that it can be given. Absent if it does not go by that setting. */
  newestYear?: number;
  readsTypes: boolean;
}

function espree({ name, package: own, version }: Engine): Parser {
  const [newestYear] = YEARS.find(([, since]) => isAmong(version, `>=${since}`)) ?? [];
  const upgrade = { package: own, version: 'latest' };
  // ESLint 9 takes no eslintrc unless it is told to, so the last of version 8 is the smaller step.
  if (own === 'eslint' && !isAmong(version, '>=8.6')) upgrade.version = '8';
  return { parser: name, lacks: lacksIn(version, ESPREE), upgrade, newestYear, readsTypes: false };
}

export function parserOf(effective: Effective, engine: Engine, packages: Packages, user: Package): Parser {
  const name = String(effective.get('parser'));
  const through = (library: string, since: Since, readsTypes: boolean): Parser => {
    const version = versionInUse(packages, library, user)?.version;
    const upgrade = { package: library, version: library === 'typescript' ? '5' : '7' };
    return {
      parser: `${engine.name} with ${library} ${version}`,
      lacks: lacksIn(version, since),
      upgrade,
      readsTypes,
    };
  };
  if (name.includes('@babel/eslint-parser')) return through('@babel/core', BABEL, false);
  if (name.includes('typescript-eslint')) return through('typescript', TYPESCRIPT, true);
  if (!name.includes('babel-eslint')) return espree(engine);
  return {
    parser: `${engine.name} with babel-eslint`,
    lacks: ['top-level-await', 'string-export-names', 'import-attributes'],
    upgrade: { package: '@babel/eslint-parser', version: '7' },
    readsTypes: false,
  };
}
