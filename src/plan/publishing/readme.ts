// Reads the examples in a package's README. Decides which of them change to load the package with `import`.
import { applyEdits, type Edit } from '../../base/edits.js';
import { type CodeBlock, codeBlocks } from './code-blocks.js';
import { analyzeExample, ExampleRewriter, type Importable } from './example.js';

const SCRIPT_LANGUAGE = /^(|js|javascript|jsx|cjs|node|es6|ts|tsx|typescript)$/;
const ABOUT_COMMONJS = /\b(commonjs|cjs)\b|`require/i;

export interface ReadmeChanges {
  text: string;
  /** Where each example that is rewritten loads the package. */
  rewritten: number[];
  /** The same for those that are there to show `require`, which only the author can reword. */
  left: number[];
}

/** As under a heading "CommonJS", or beside the import of the same thing. */
function showsCommonJs(block: CodeBlock, code: string, importsToo: boolean): boolean {
  const comments = code.match(/\/\/.*/g) ?? [];
  return (
    importsToo ||
    block.language === 'cjs' ||
    [block.lead, ...comments].some((line) => ABOUT_COMMONJS.test(line))
  );
}

/** `lookUp` tells how a specifier is imported, if it means the package or a file of it. */
export function rewriteReadme(
  text: string,
  lookUp: (specifier: string) => Importable | undefined,
): ReadmeChanges {
  const edits: Edit[] = [];
  const [rewritten, left]: [number[], number[]] = [[], []];
  for (const block of codeBlocks(text)) {
    const code = text.slice(block.start, block.end);
    if (!SCRIPT_LANGUAGE.test(block.language) || !code.includes('require')) continue;
    const facts = analyzeExample(code, /^t/.test(block.language));
    const own = facts?.requests.filter(({ specifier }) => specifier !== undefined && lookUp(specifier)) ?? [];
    const required = own.find(({ via }) => via === 'require');
    if (!facts || !required) continue;
    const isLeft = showsCommonJs(
      block,
      code,
      own.some(({ via }) => via === 'import'),
    );
    (isLeft ? left : rewritten).push(block.start + required.start);
    if (!isLeft)
      edits.push({ ...block, text: applyEdits(code, new ExampleRewriter(code, facts, lookUp).rewrite()) });
  }
  return { text: applyEdits(text, edits), rewritten, left };
}
