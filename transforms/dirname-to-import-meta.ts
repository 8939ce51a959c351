import type { Facts } from '../src/analyze/facts.js';
import { contains } from '../src/base/range.js';
import type { FileEditor } from './editor/file-editor.js';
import type { Transform } from './transform.js';

type Locations = Facts['locations'];

/** The variables keep their old names, so that no line that uses them changes, unless a lint rule forbids those. */
function nameFor(editor: FileEditor, old: string, uses: Locations): string {
  const plain = old.slice('__'.length);
  const candidates = [plain, plain === 'dirname' ? 'currentDir' : 'currentFile'];
  const offsets = uses.map(({ start }) => start);
  const name = editor.avoids('dangling-underscore') ? editor.names.claim(candidates, offsets) : old;
  for (const use of uses) if (use.spelledOut || name !== old) editor.replaceName(use, name);
  return name;
}

function declareLocations(editor: FileEditor, locations: Locations): void {
  const [filename, dirname] = ['__filename', '__dirname'].map((old) => {
    const uses = locations.filter(({ name }) => name === old);
    const name = uses.length > 0 ? nameFor(editor, old, uses) : undefined;
    return name !== undefined && !editor.facts.names.topLevel.has(name) ? name : undefined;
  });
  if (filename === undefined && dirname === undefined) return;
  const toPath = `${editor.coreFunction('url', 'fileURLToPath')}(import.meta.url)`;
  if (filename) editor.prelude.push(`const ${filename} = ${toPath}${editor.semicolon}`);
  if (dirname)
    editor.prelude.push(
      `const ${dirname} = ${editor.coreFunction('path', 'dirname')}(${filename ?? toPath})${editor.semicolon}`,
    );
}

/** A path such as `__dirname + '/a'` is gone once its require is an import. */
function isGone(editor: FileEditor, at: number): boolean {
  const { requests, setUp } = editor.plan;
  if (!editor.runs('require-to-import')) return false;
  return (
    editor.isRemoved(at) ||
    setUp?.moved.some((statement) => contains(statement, at)) ||
    [...requests].some(
      ([request, { form }]) =>
        form !== 'bridge' && form !== 'stay' && request.specifier !== undefined && contains(request, at),
    )
  );
}

export const dirnameToImportMeta: Transform = {
  name: 'dirname-to-import-meta',
  description: 'Take __dirname and __filename from import.meta',
  file(editor) {
    const { plan, facts } = editor;
    if (!plan.converts) return;
    editor.decideGuards('location');
    const locations = facts.locations.filter(({ start }) => !isGone(editor, start));
    if (!plan.hasImportMetaFields) return declareLocations(editor, locations);
    for (const location of locations) editor.replaceName(location, `import.meta.${location.name.slice(2)}`);
  },
};
