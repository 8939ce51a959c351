// The packages and helpers that the random programs use.

const dual = (name: string, required: string, imported: string): Record<string, string> => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({
    name,
    exports: { import: './index.mjs', require: './index.cjs' },
  }),
  [`node_modules/${name}/index.cjs`]: required,
  [`node_modules/${name}/index.mjs`]: imported,
});

const plain = (name: string, text: string): Record<string, string> => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name }),
  [`node_modules/${name}/index.js`]: text,
});

/** By the specifier through which a program comes to need them. */
const SUPPORT: Record<string, Record<string, string>> = {
  // Each build counts for itself, so all users must get the same one.
  counter: dual(
    'counter',
    'let count = 0;\nexports.next = () => ++count;\n',
    'let count = 0;\nexport const next = () => ++count;\n',
  ),
  // The import build lacks a member.
  lopsided: dual(
    'lopsided',
    "module.exports = () => 'made';\nmodule.exports.extra = 'extra';\n",
    "export default () => 'made';\n",
  ),
  // The import build cannot be below a require.
  waiting: dual(
    'waiting',
    "exports.ready = 'ready';\n",
    "export const ready = await Promise.resolve('ready');\n",
  ),
  registry: plain(
    'registry',
    'const models = {};\nexports.model = (name, fields) => (fields ? (models[name] = fields) : models[name]);\n',
  ),
  server: plain('server', "exports.handle = () => 'handled';\n"),
  'load-folder': plain(
    'load-folder',
    "module.exports = (folder) => require('fs').readdirSync(folder).filter((name) => /^part/.test(name)).map((name) => require(`${folder}/${name}`));\n",
  ),
  './fill': {
    'fill.js':
      'module.exports = function fill(target, value) {\n  target.GRAPH_FLAG = value;\n  return value;\n};\n',
  },
  './tracing': {
    'tracing.js': [
      "const Module = require('module');",
      'const plain = Module.prototype.require;',
      'Module.prototype.require = function (id) {',
      '  const loaded = plain.call(this, id);',
      "  return id === 'server' ? { handle: () => 'traced' } : loaded;",
      '};',
      '',
    ].join('\n'),
  },
};

/** Adds what the files require. */
export function withSupport(files: Record<string, string>): Record<string, string> {
  const text = Object.values(files).join('');
  const needed = Object.keys(SUPPORT).filter((specifier) => text.includes(`require('${specifier}')`));
  return Object.assign({}, files, ...needed.map((specifier) => SUPPORT[specifier]));
}
