import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Imports point one way: each layer may use itself and those before it. */
const LAYERS = [
  ['src/base'],
  ['src/diagnostics', 'src/options.ts', 'src/settings'],
  ['src/result.ts'],
  ['src/project', 'src/settings.ts'],
  ['src/write'],
  ['src/analyze'],
  ['src/graph', 'src/workers'],
  ['src/program'],
  // The planner knows the interface of the tools, and no adapter.
  ['src/plan', 'src/tools/*.ts'],
  ['transforms'],
  ['src/tools', 'src/tools/index.ts'],
  ['src/edit'],
  ['src/check'],
  ['src/convert.ts', 'src/describe.ts', 'src/report'],
  ['src/verify', 'src/format'],
  ['src/migrate.ts', 'src/transform-source.ts', 'src/undo.ts'],
  ['src/index.ts', 'src/jscodeshift.ts'],
  ['bin', 'transforms/jscodeshift'],
];

/** The entry that names the file most closely counts. */
function layerOf(url) {
  const path = url.href.slice(new URL('.', import.meta.url).href.length).replace(/\.(c?)js$/, '.$1ts');
  const folders = path
    .split('/')
    .map((_, index, parts) => parts.slice(0, parts.length - 1 - index).join('/'));
  const layers = [path, `${folders[0]}/*.ts`, ...folders].map((entry) =>
    LAYERS.findIndex((one) => one.includes(entry)),
  );
  return layers.find((layer) => layer >= 0) ?? -1;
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
