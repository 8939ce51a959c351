// Every finding that a run can report. Codes are stable, and docs/findings.md has an entry for each.

/** `kept` and `bridged` explain the state of a file. A `warning` needs a look; a `note` only informs. */
export type DiagnosticKind = 'kept' | 'bridged' | 'warning' | 'note';

interface Entry {
  kind: DiagnosticKind;
  title: string;
  advice: string;
}

const entry =
  (kind: DiagnosticKind) =>
  (title: string, advice: string): Entry => ({ kind, title, advice });
const [kept, bridged, warning, note] = [entry('kept'), entry('bridged'), entry('warning'), entry('note')];

export const CATALOGUE = {
  'sloppy-syntax': kept('Syntax that modules forbid', 'Rewrite this so that it is valid in strict mode.'),
  'sloppy-arguments': kept('`arguments` works differently in modules', 'Use rest parameters, or give the function a name and call that.'),
  'sloppy-assignment': kept('An assignment that is ignored now and would throw', 'Remove the assignment: it has no effect.'),
  'block-function': kept('A function that escapes its block', 'Declare a variable above the block and assign the function to it.'),
  'top-level-return': kept(
    'A return outside any function',
    'Move the code into a function, or put the rest of the file in an else branch.',
  ),
  'direct-eval': kept(
    'Code that is only known at run time',
    'Use JSON.parse or new Function, which cannot see the variables of the module.',
  ),
  'module-object': kept('The module object itself is used', 'Use only module.exports. For the file path, use __filename.'),
  'late-exports': kept(
    'The exports are replaced after loading',
    'Set module.exports once at the top level, and change its properties later.',
  ),
  'load-order-cycle': kept(
    'A cycle in which the order of loading matters',
    'Use the other module only inside functions, or move what both need into a third file.',
  ),
  'cycle-with-commonjs': kept('A cycle that would mix the two loaders', 'Lift the finding of the other file, or break the cycle.'),
  'required-by-commonjs': kept('Required where an ES module cannot be', 'Lift the finding of the file that requires it.'),
  'reloaded-module': kept(
    'Reloaded through require.cache',
    'Export a function that builds a fresh value, and call it in place of reloading.',
  ),
  'loader-mock': kept(
    'A mocking library reaches into it',
    'Move the test to a library for ES modules, such as esmock, or pass the dependency in.',
  ),
  'jest-mock': kept(
    'A jest mock that ES modules cannot express',
    'Give jest.mock a factory at the top level of the test, or use jest.unstable_mockModule.',
  ),
  'import-order': kept(
    'A compiled import that must run after other code',
    'Move the earlier code into a module of its own, and import that first.',
  ),
  'stubbed-module': kept('Its exports are assigned to', 'Export one object and stub its members, or pass the dependency in.'),
  'main-module': kept(
    'The started script is looked up through require.main',
    'Read process.argv[1] in place of require.main or process.mainModule.',
  ),
  'tick-order': kept('nextTick and promises would swap their order', 'Queue both callbacks the same way, or start them from one function.'),
  'commonjs-config': kept(
    'A config that its tool reads only as CommonJS',
    'Upgrade the tool, then name this file in the paths to convert it.',
  ),
  'fixed-name': kept(
    'A file that cannot be renamed shares a folder with CommonJS',
    'Lift the finding of the other file, or move one of the two.',
  ),
  'read-as-text': kept('Its text is used as data', 'If it is really loaded as a module, load it by require or import only.'),
  'bundled-file': kept('A bundle or a minified copy', 'Build it again from the converted source.'),
  'not-for-browser': kept(
    'Needs something that browsers lack',
    'Turn it into a static import, or move this code out of the browser bundle.',
  ),
  'public-on-node18': kept('Node 18 consumers could no longer require it', 'Use --target node20, or mark the package private.'),
  'kept-by-request': kept('Matched by --keep', 'Run again without it in --keep.'),
  'verify-failed': kept(
    'The verify command fails when it is converted',
    'Mend what the error points to, then name this file in the paths to convert it.',
  ),
  'internal-error': kept('A fault in cjs2esm', 'Please report it, with this file. The file works as before.'),
  'file-too-large': kept('Too large to analyse', 'If it is generated, convert its generator. Otherwise split it.'),
  'file-too-deep': kept('Nested too deeply to analyse', 'If it holds data, move that into a JSON file.'),

  'require-order': bridged('An import would load it too early', 'Move the earlier code into a module of its own, and import that first.'),
  'lazy-require': bridged(
    'Loaded only when needed',
    'Use await import() if the code can wait, or move the require to the top if it may always load.',
  ),
  'optional-require': bridged('Its failure is caught', 'Use await import() inside the try, and test for ERR_MODULE_NOT_FOUND.'),
  'computed-require': bridged(
    'The path is computed',
    'Use await import() with a full file URL, or import the candidates and pick from a table.',
  ),
  'unresolved-require': bridged('The module is not found', 'Install, build or correct it, and run again.'),
  'require-only': bridged('Only require can load it', 'Upgrade the package, or read the file with node:fs.'),
  'untyped-require': bridged(
    'An import of it would not compile',
    'Add declarations for it, or set allowJs or resolveJsonModule, and keep JSON below rootDir.',
  ),
  'dual-package': bridged('An import would load another build', 'Convert or upgrade the other users of the package, then import it.'),
  'needs-parent': bridged('It asks who required it', 'Pass it the path that it needs, or use a package that does not read module.parent.'),
  'mocked-require': bridged('A jest mock applies only to require', 'Mock it with jest.unstable_mockModule in each test, then import it.'),
  'require-api': bridged('A part of require that has no ES equivalent', 'Use import.meta.resolve where a URL will do.'),

  'parse-error': warning('Does not parse', 'Fix the syntax, or pass --ignore if it is not JavaScript.'),
  'mixed-syntax': warning(
    'ES syntax in a file that cannot be converted',
    'Remove the cause, and run again. For module.hot, webpack has import.meta.webpackHot.',
  ),
  'not-text': warning('Not UTF-8 text', 'Save it as UTF-8, or pass --ignore if it is not JavaScript.'),
  'dependency-not-installed': warning(
    'A dependency is not installed',
    'Install the dependencies before converting: that gives named imports, and shows whether there is a default export.',
  ),
  'assumed-path': warning(
    'A path that could not be looked up',
    'Pass the real filename to transformSource, so that it can see the files beside it.',
  ),
  'case-mismatch': warning('The letter case of a path differs from the file', 'Nothing, if the corrected path is the file that was meant.'),
  'coverage-tool': warning('nyc measures nothing in ES modules', 'Replace nyc with c8, which takes the same flags.'),
  'manual-config': warning('A setting that you need to change', 'Make the change by hand: the config is code, or is not ours to edit.'),
  'pending-step': warning(
    'Left for a later transform',
    'Run the remaining transforms, in the order of --list, before you run the project.',
  ),

  'now-strict': note('Sloppy files become strict', 'Run the tests, or convert with --verify, which keeps a file that makes them fail.'),
  'outside-paths': note('Outside the paths, and kept working', 'Convert it later by naming it in the paths.'),
  'ignored-file': note(
    'Ignored by git or built, so not rewritten',
    'Have whatever generates it write ES modules, or write the marker again.',
  ),
  'browser-script': note('A classic browser script', 'Nothing: a script tag loads it as before.'),
  'symlink-skipped': note('A symbolic link that leaves the project', 'Run cjs2esm where the link points.'),
  'rebuild-output': note('The build output is stale', 'Run the build again.'),
  'engines-raised': note('The result needs a newer Node', 'Release this as a major version, or choose an older --target.'),
  'deep-imports': note(
    'Consumers may require files inside the package',
    'Name such files with --public, so that require gives the same value as before.',
  ),
} as const;

export type DiagnosticCode = keyof typeof CATALOGUE;

/** What a phase reports: a place by offset, which the result turns into a line and column. */
export interface Finding {
  code: DiagnosticCode;
  /** Absolute, as before the run. */
  file: string;
  at: number;
  message: string;
  /** The file whose own finding is the cause of this one. */
  cause?: string;
}
