import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Imports point one way: each layer may use itself and those before it. */
const LAYERS = [
  ['src/base'],
  ['src/diagnostics', 'src/options.ts'],
  ['src/result.ts'],
  ['src/project'],
  ['src/analyze', 'src/tools'],
  ['src/graph'],
  ['src/plan'],
  ['transforms/*.ts', 'transforms/support'],
  ['src/edit'],
  ['src/check'],
  ['src/convert.ts', 'src/describe.ts', 'src/report', 'src/write'],
  ['src/verify'],
  ['src/migrate.ts', 'src/transform-source.ts', 'src/undo.ts'],
  ['src/index.ts', 'src/jscodeshift.ts'],
  ['bin', 'transforms/jscodeshift'],
];

function layerOf(url) {
  const path = url.href.slice(new URL('.', import.meta.url).href.length).replace(/\.(c?)js$/, '.$1ts');
  const holds = (entry) =>
    path === entry ||
    path.startsWith(`${entry}/`) ||
    (entry === 'transforms/*.ts' && /^transforms\/[^/]+$/.test(path));
  return LAYERS.findIndex((entries) => entries.some(holds));
}

const oneWay = {
  create(context) {
    const file = new URL(`file://${context.filename}`);
    const check = ({ source }) => {
      if (!String(source?.value).startsWith('.')) return;
      const layer = layerOf(new URL(source.value, file));
      if (layer < 0 || layer > layerOf(file))
        context.report({
          node: source,
          message: 'This import points up the layers of eslint.config.js, or to a file in none.',
        });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};

export default tseslint.config(
  { ignores: ['dist', '__testfixtures__', 'examples/shop'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.{cjs,cts}'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['{bin,src,transforms}/**/*.{ts,cts}'],
    plugins: { layers: { rules: { 'one-way': oneWay } } },
    rules: {
      'layers/one-way': 'error',
      'no-console': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
);
