// The compiler settings and commands that TypeScript needs for real ES modules.

/** The options to set so that a project compiled to CommonJS emits ES modules, and otherwise the same code. */
export function moduleOptions(
  options: Record<string, unknown>,
  major: number | undefined,
): Record<string, unknown> {
  const value = (name: string): string => String(options[name]).toLowerCase();
  if (/^(es|preserve)/.test(value('module'))) return {};
  const changes: Record<string, unknown> = {};
  const isCurrent = /^node(next|20)$/.test(value('module'));
  if (!isCurrent) changes.module = 'nodenext';
  if (!isCurrent && options.moduleResolution !== undefined && value('moduleResolution') !== 'nodenext')
    changes.moduleResolution = 'nodenext';
  // Before TypeScript 6, nodenext moves the default target to esnext, which emits class fields differently.
  if (!isCurrent && options.target === undefined && (major ?? 5) < 6) changes.target = 'es2020';
  for (const name of ['esModuleInterop', 'allowSyntheticDefaultImports'])
    if (options[name] === false) changes[name] = true;
  return changes;
}
