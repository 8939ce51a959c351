/** Names that a sloppy script may declare and a module may not. */
export const RESERVED_IN_MODULES: ReadonlySet<string> = new Set(
  'arguments await eval implements interface let package private protected public static yield'.split(' '),
);

const KEYWORDS: ReadonlySet<string> = new Set(
  `break case catch class const continue debugger default delete do else enum export extends false finally for function
  if import in instanceof new null return super switch this throw true try typeof undefined var void while with`.split(
    /\s+/,
  ),
);

/** The variables that Node wraps a CommonJS file in. */
export const COMMONJS_NAMES: ReadonlySet<string> = new Set([
  'require',
  'module',
  'exports',
  '__dirname',
  '__filename',
]);

/** Whether the text can follow a dot, or stand unquoted in an import or export list. */
export const isIdentifierName = (text: string): boolean =>
  /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text);

export const isVariableName = (text: string): boolean =>
  isIdentifierName(text) &&
  !KEYWORDS.has(text) &&
  !RESERVED_IN_MODULES.has(text) &&
  !COMMONJS_NAMES.has(text);

export const capitalize = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** `user.service` becomes `userService`. The result always is an identifier name. */
export function camelCase(text: string): string {
  const [first = 'value', ...rest] = text.split(/[^\p{ID_Continue}$]+/u).filter(Boolean);
  const name = first + rest.map(capitalize).join('');
  return isIdentifierName(name) ? name : `_${name}`;
}

/** The name as part of a regular expression. */
export const namePattern = (name: string): string => name.replaceAll('$', '\\$');
