// Files that cannot be read, the limits of their readers, and the package as a whole.
import { bridged, kept, note, warning } from '../entry.js';

export const codes = {
  'required-by-commonjs': kept(
    'Required where an ES module cannot be',
    'Lift the finding of the file that requires it.',
  ),
  'commonjs-config': kept(
    'A config that its tool reads only as CommonJS',
    'Upgrade the tool, then name this file in the paths to convert it.',
  ),
  'not-for-browser': kept(
    'Needs something that browsers lack',
    'Turn it into a static import, or move this code out of the browser bundle.',
  ),
  'public-on-node18': kept(
    'Node 18 consumers could no longer require it',
    'Use --target node20, or mark the package private.',
  ),
  'kept-by-request': kept('Matched by --keep', 'Run again without it in --keep.'),
  'internal-error': kept('A fault in cjs2esm', 'Please report it, with this file. The file works as before.'),
  'file-too-large': kept(
    'Too large to analyse',
    'If it is generated, convert its generator. Otherwise split it.',
  ),
  'file-too-deep': kept('Nested too deeply to analyse', 'If it holds data, move that into a JSON file.'),
  'require-api': bridged(
    'A part of require that has no ES equivalent',
    'Use import.meta.resolve where a URL will do.',
  ),
  'parse-error': warning('Does not parse', 'Fix the syntax, or pass --ignore if it is not JavaScript.'),
  'mixed-syntax': warning(
    'ES syntax in a file that cannot be converted',
    'Remove the cause, and run again. For module.hot, webpack has import.meta.webpackHot.',
  ),
  'not-text': warning('Not UTF-8 text', 'Save it as UTF-8, or pass --ignore if it is not JavaScript.'),
  'assumed-path': warning(
    'A path that could not be looked up',
    'Pass the real filename to transformSource, so that it can see the files beside it.',
  ),
  'case-mismatch': warning(
    'The letter case of a path differs from the file',
    'Nothing, if the corrected path is the file that was meant.',
  ),
  'manual-config': warning(
    'A setting that you need to change',
    'Make the change by hand: the config is code, or is not ours to edit.',
  ),
  'engines-raised': note(
    'The result needs a newer Node',
    'Release this as a major version, or choose an older --target.',
  ),
  'deep-imports': note(
    'Consumers may require files inside the package',
    'Name such files with --public, so that require gives the same value as before.',
  ),
};

export const messages = {};
