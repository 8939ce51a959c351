// Generates small CommonJS programs: cycles, effects at load, mutation, lazy and computed requires, packages, hooks
// and every way of exporting.
import fc from 'fast-check';
import { withSupport } from './random-packages.js';

const OWN_STEPS = {
  print: (at) => `console.log('${at}');`,
  setEnv: (at) => `process.env.GRAPH_FLAG = '${at}';`,
  readEnv: () => 'seen.push(process.env.GRAPH_FLAG);',
  setGlobal: (at) => `globalThis.shared = '${at}';`,
  readGlobal: () => 'seen.push(globalThis.shared);',
  timer: (at) => `setImmediate(() => console.log('later ${at}'));`,
  promise: (at) => `Promise.resolve().then(() => console.log('soon ${at}'));`,
  setEnvSoon: (at) => `Promise.resolve().then(() => (process.env.GRAPH_FLAG = '${at}'));`,
  fillEnv: (at) => `seen.push(require('./fill')(process.env, '${at}'));`,
  count: () => "seen.push(require('counter').next());",
  countLater: () => "later.push(() => require('counter').next());",
  useBothBuilds: () => "seen.push(require('lopsided')());",
  useOneBuild: () => "seen.push(require('lopsided').extra);",
  useWaitingBuild: () => "seen.push(require('waiting').ready);",
  register: (at) => `seen.push(require('registry').model('User', ['${at}']));`,
  lookUp: () => "seen.push(require('registry').model('User'));",
  installTracer: () => "require('./tracing');",
  useTraced: () => "seen.push(require('server').handle());",
  optionalPackage: () => "try { seen.push(require('absent').value); } catch (error) { seen.push('absent'); }",
  loadFolder: (_, name) =>
    `const ${name} = require('./parts');\nlater.push(() => ${name}.list.map((part) => part.read()));`,
};

const USES = {
  bare: (load) => `${load};`,
  whole: (load, name) => `const ${name} = ${load};\nlater.push(() => ${name}.value);`,
  readAtLoad: (load, name) => `const ${name} = ${load};\nseen.push(${name}.value);`,
  destructure: (load, name) => `const { value: ${name} } = ${load};\nlater.push(() => ${name});`,
  member: (load) => `seen.push(${load}.value);`,
  call: (load, name) => `const ${name} = ${load};\nif (${name}.bump) ${name}.bump();`,
  keepResult: (load, name) => `const ${name} = ${load};\nseen.push(${name}.bump ? ${name}.bump() : 'early');`,
  write: (load, name) => `${load}.value = '${name}';`,
  writeLater: (load, name) => `const ${name} = ${load};\nlater.push(() => (${name}.value = '${name}'));`,
  enumerate: (load) => `later.push(() => Object.keys(${load}).join());`,
  lazy: (load) => `later.push(() => ${load}.value);`,
  lazyCalled: (load, name) =>
    `function ${name}() { return ${load}.value; }\nseen.push(${name}(), ${name}());`,
  conditional: (load) => `if (seen.length % 2) seen.push(${load}.value);`,
  optional: (load, name) =>
    `let ${name};\ntry { ${name} = ${load}; } catch (error) { ${name} = { value: error.code }; }\nlater.push(() => ${name}.value);`,
  alias: (load, name) =>
    `const ${name} = ${load};\nconst ${name}Too = ${name};\nlater.push(() => ${name}Too.value);`,
  inConstructor: (load, name) =>
    `const ${name} = { Part: function () { this.value = ${load}.value; } };\nseen.push(new ${name}.Part().value);`,
  inMethod: (load, name) =>
    `class ${name} { read() { return ${load}.value; } }\nseen.push(((reader) => reader.read())(new ${name}()));`,
  inTable: (load, name) =>
    `const ${name} = { only: () => ${load} };\nfor (const key in ${name}) seen.push(${name}[key]().value);`,
  memoized: (load, name) =>
    `const ${name} = ((make) => () => make())(() => ${load});\nseen.push(${name}().value);`,
  reportAtLoad: (load, name) => `const ${name} = ${load};\nif (${name}.report) seen.push(${name}.report());`,
  afterWait: (load, name) => `async function ${name}() { await null; seen.push(${load}.value); }\n${name}();`,
  awaited: (load, name) =>
    `async function ${name}() { return ${load}.value; }\n(async () => { console.log(await ${name}()); })();`,
  notAwaited: (load, name) =>
    `async function ${name}() { seen.push(${load}.value); }\n${name}();\nseen.push('after');`,
  overlapping: (load, name) =>
    `let ${name};\nasync function ${name}Once() { await null; if (!${name}) ${name} = [${load}.value, bump()]; }\n${name}Once();\n${name}Once();`,
  computed: (load) =>
    `seen.push(${load.replace(/'\.\/m(\d)'/, '`./m${process.env.GRAPH_PICK || $1}`')}.value);`,
};

/** Ways to load the files of the folder `parts`, as its index. */
const FOLDER_LOADERS = {
  loop: "const fs = require('fs');\nconst path = require('path');\nexports.list = [];\nfor (const name of fs.readdirSync(__dirname)) if (name.startsWith('part') && name.endsWith('.js')) exports.list.push(require(path.join(__dirname, name)));\n",
  forEach:
    "const list = [];\nrequire('fs').readdirSync(__dirname).filter((name) => /^part.*\\.js$/.test(name)).forEach((name) => { list.push(require('./' + name)); });\nmodule.exports = { list };\n",
  byPackage: "const loadFolder = require('load-folder');\nexports.list = loadFolder(__dirname);\n",
};

/** The one file of that folder. */
const PARTS = {
  alone: "console.log('part');\nexports.read = () => 'part';\n",
  requiresIndex: "const index = require('./index');\nexports.read = () => typeof index;\n",
  requiresModule: "const m0 = require('../m0');\nexports.read = () => m0.value;\n",
};

const EXPORTS = {
  named: (value) => `exports.value = ${value};\nexports.bump = bump;\nexports.report = report;`,
  literal: (value) => `module.exports = { value: ${value}, bump, report };`,
  function: (value) =>
    `module.exports = function () {};\nmodule.exports.value = ${value};\nmodule.exports.bump = bump;\nmodule.exports.report = report;`,
  assigned: (value) => `Object.assign(exports, { value: ${value}, bump, report });`,
  counting: (value) =>
    `exports.value = ${value};\nexports.bump = () => (exports.value += '+');\nexports.report = report;`,
  sloppy: (value) => `with (Math) exports.value = ${value};\nexports.bump = bump;\nexports.report = report;`,
};

const keysOf = (table) => fc.constantFrom(...Object.keys(table));

const step = fc.oneof(
  { weight: 2, arbitrary: fc.record({ own: keysOf(OWN_STEPS) }) },
  {
    weight: 3,
    arbitrary: fc.record({ use: keysOf(USES), target: fc.nat(5), backwards: fc.nat(4).map((n) => n === 0) }),
  },
);

const moduleSpec = fc.record({
  steps: fc.array(step, { maxLength: 4 }),
  shape: keysOf(EXPORTS),
  exportsAt: fc.nat(4),
});

function render({ steps, shape, exportsAt }, index, count) {
  const lines = steps.map(({ own, use, target, backwards }, at) => {
    const next = backwards ? target % count : index + 1 + (target % Math.max(1, count - index - 1));
    // A computed path is taken to mean another file than its own.
    if (use === 'computed' && next === index) return '';
    return own
      ? OWN_STEPS[own](`m${index}.${at}`, `v${at}`)
      : next < count
        ? USES[use](`require('./m${next}')`, `v${at}`)
        : '';
  });
  lines.splice(exportsAt, 0, EXPORTS[shape](`'m${index}'`));
  return [
    'const seen = [];',
    'const later = [];',
    'let calls = 0;',
    'function bump() { return ++calls; }',
    'function report() { return JSON.stringify([calls, seen, later.map((read) => read())]); }',
    ...lines,
    '',
  ].join('\n');
}

/** The entry requires each module, perhaps below a step of its own, and has them report now and at the end. */
function renderMain(count, first) {
  const names = Array.from({ length: count }, (_, index) => `m${index}`);
  const reports = names.map((name) => `console.log(${name}.report());`).join(' ');
  return [
    'const seen = [];',
    'const later = [];',
    first ? OWN_STEPS[first]('main', 'first') : '',
    ...names.map((name) => `const ${name} = require('./${name}');`),
    reports,
    `process.on('exit', () => { ${reports} console.log(seen); });`,
    '',
  ].join('\n');
}

function renderFolder(files, loader, part) {
  const isUsed = Object.values(files).some((text) => text.includes("'./parts'"));
  return isUsed ? { 'parts/index.js': FOLDER_LOADERS[loader], 'parts/part.js': PARTS[part] } : {};
}

/** The files of one program, by path. */
export const programs = fc
  .record({
    specs: fc.array(moduleSpec, { minLength: 2, maxLength: 5 }),
    first: fc.option(keysOf(OWN_STEPS), { freq: 2 }),
    loader: keysOf(FOLDER_LOADERS),
    part: keysOf(PARTS),
  })
  .map(({ specs, first, loader, part }) => {
    const files = {
      ...Object.fromEntries(specs.map((spec, index) => [`m${index}.js`, render(spec, index, specs.length)])),
      'main.js': renderMain(specs.length, first),
    };
    return withSupport({ ...files, ...renderFolder(files, loader, part) });
  });
