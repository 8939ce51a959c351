// Generates small CommonJS programs: cycles, effects at load, mutation, lazy requires and every way of exporting.
import fc from 'fast-check';

const OWN_STEPS = {
  print: (at) => `console.log('${at}');`,
  setEnv: (at) => `process.env.GRAPH_FLAG = '${at}';`,
  readEnv: () => 'seen.push(process.env.GRAPH_FLAG);',
  setGlobal: (at) => `globalThis.shared = '${at}';`,
  readGlobal: () => 'seen.push(globalThis.shared);',
  timer: (at) => `setImmediate(() => console.log('later ${at}'));`,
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
  { weight: 1, arbitrary: fc.record({ own: keysOf(OWN_STEPS) }) },
  {
    weight: 2,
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
    return own
      ? OWN_STEPS[own](`m${index}.${at}`)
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

/** The files of one program, by path. */
export const programs = fc.array(moduleSpec, { minLength: 2, maxLength: 5 }).map((specs) => ({
  ...Object.fromEntries(specs.map((spec, index) => [`m${index}.js`, render(spec, index, specs.length)])),
  'main.js': `${specs.map((_, index) => `const m${index} = require('./m${index}');`).join('\n')}\n${specs.map((_, index) => `console.log(m${index}.report());`).join('\n')}\n`,
}));
