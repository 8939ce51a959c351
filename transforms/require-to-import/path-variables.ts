// A specifier takes the place of a path that was built from constants. The variables that only served that path go too:
//
//     const path = require('path');  const root = path.join(__dirname, '..');  const a = require(path.join(root, 'a'));
//     import a from '../a.js';
import { reopen } from '../../src/analyze/mocks/reopen.js';
import { knownText } from '../../src/analyze/paths/evaluate.js';
import { type Binding, constantValue } from '../../src/analyze/scope/scope.js';
import { contains, type Range } from '../../src/base/range.js';
import type { FileEditor } from '../editor/file-editor.js';
import { withComments } from './set-up.js';

function droppedPaths(editor: FileEditor): Range[] {
  return [...editor.plan.requests].flatMap(([{ specifier, argument }, { form }]) => {
    const isRewritten =
      form === 'reexport' ? editor.runs('exports-to-export') : form !== 'bridge' && form !== 'stay';
    const isLiteral =
      argument.end - argument.start === `'${specifier}'`.length &&
      /['"`]/.test(editor.source.charAt(argument.start));
    return isRewritten && specifier !== undefined && !isLiteral ? argument : [];
  });
}

/** The statement of a constant that holds a path, if it declares nothing else. */
function pathStatement(binding: Binding): Range | undefined {
  const value = constantValue(binding);
  const statement = value?.parent.parent;
  const isAlone = statement?.type === 'VariableDeclaration' && statement.declarations.length === 1;
  return isAlone && statement.parent.type === 'Program' && knownText(value).complete ? statement : undefined;
}

/** Removes such constants, and returns the variables that need no import any more. */
export function dropPathVariables(editor: FileEditor): Set<string> {
  const dropped = droppedPaths(editor);
  const unused = new Set<string>();
  if (dropped.length === 0) return unused;
  const { top, typeNames } = reopen(editor.source, editor.plan.path);
  const isUnused = ({ name, references }: Binding): boolean =>
    references.length > 0 &&
    !typeNames.has(name) &&
    references.every(({ node }) => dropped.some((range) => contains(range, node.start)));
  // A constant is built from those above it, so one pass from the end finds them all.
  const bindings = [...(top.bindings?.values() ?? [])].sort(
    (a, b) => (b.declarations[0]?.start ?? 0) - (a.declarations[0]?.start ?? 0),
  );
  for (const binding of bindings) {
    if (!isUnused(binding)) continue;
    const statement = pathStatement(binding);
    if (!statement) unused.add(binding.name);
    else {
      editor.remove(withComments(editor, statement));
      dropped.push(statement);
    }
  }
  return unused;
}
