// How code is written, where the language leaves a choice.

/** Valid code that some sets of lint rules reject. */
export type AvoidedForm =
  /** `export const a = 1` as a file's only export. */
  | 'lone-named-export'
  /** `const __dirname = …` */
  | 'dangling-underscore'
  /** `require('./a')` in an ES module. */
  | 'require-without-extension'
  /** `config.port` on a default import, where `port` is a named export too. */
  | 'default-beside-names'
  /** `import a from './a.js'; export { a };` */
  | 'reexported-import'
  /** A new top-level variable whose name a parameter or an inner variable has. */
  | 'shadowed-name'
  /** `export function f() {}`, where the file had a function expression. */
  | 'function-declaration'
  /** `export default {}` or `export default function () {}` */
  | 'anonymous-default';

export interface Style {
  quote: string;
  semicolon: string;
  indent: string;
  lineBreak: string;
  /** The longest line that a tool allows. Absent if none sets a limit. */
  width?: number;
  /** The columns that a tab counts for. */
  tabWidth: number;
  /** After the last item of a list over several lines. */
  trailingComma: boolean;
  /** The same for arguments and parameters. */
  trailingCommaInCalls?: boolean;
  /** `{ a }` and not `{a}`. */
  bracketSpacing: boolean;
  /** `function name ()` and not `function name()`. */
  spaceBeforeParameters: boolean;
  /** `node:path` and not `path`. */
  nodePrefix: boolean;
  /** A formatter joins each list of names that fits on one line. */
  reflows: boolean;
  /** The most names that braces on one line may hold. */
  maxListItems?: number;
  avoids: readonly AvoidedForm[];
}

/** Where neither the file, a tool nor the project says otherwise. */
export const DEFAULT_STYLE: Style = {
  quote: "'",
  semicolon: ';',
  indent: '  ',
  lineBreak: '\n',
  tabWidth: 2,
  trailingComma: true,
  bracketSpacing: true,
  spaceBeforeParameters: false,
  nodePrefix: true,
  reflows: false,
  avoids: [],
};

/** Leaves out what is undefined, so that spreading the result overrides nothing with it. */
export const withoutGaps = (habits: Partial<Style>): Partial<Style> =>
  Object.fromEntries(Object.entries(habits).filter(([, value]) => value !== undefined));
