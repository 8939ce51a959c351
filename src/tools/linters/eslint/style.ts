// The layout and the forms that a set of rules demands: https://eslint.style/rules
import type { AvoidedForm, Style } from '../../../analyze/facts.js';
import { tableOf } from '../snapshot.js';
import type { Effective } from './effective.js';

const REJECTED_BY: [AvoidedForm, rule: string][] = [
  ['lone-named-export', 'import/prefer-default-export'],
  ['dangling-underscore', 'no-underscore-dangle'],
  ['default-beside-names', 'import/no-named-as-default-member'],
  ['require-without-extension', 'import/extensions'],
  ['shadowed-name', 'no-shadow'],
  ['function-declaration', 'require-jsdoc'],
  ['reexported-import', 'unicorn/prefer-export-from'],
  ['anonymous-default', 'import/no-anonymous-default-export'],
  ['anonymous-default', 'unicorn/no-anonymous-default-export'],
];

const numberOf = (value: unknown): number | undefined => (typeof value === 'number' ? value : undefined);

function nodePrefix(effective: Effective): boolean | undefined {
  if (effective.rule('unicorn/prefer-node-protocol') ?? effective.rule('n/prefer-node-protocol')) return true;
  // eslint-plugin-node is older than the prefix, and takes `node:fs` for a missing package.
  return effective.rule('n/no-missing-import')?.name.startsWith('node/') ? false : undefined;
}

export function styleUnder(effective: Effective): Partial<Style> {
  /** What `read` makes of the first option of a rule that is on. An object of options gives its entry under `key`. */
  const by = <Value>(name: string, read: (option: unknown) => Value, key = ''): Value | undefined => {
    const rule = effective.rule(name);
    const [option] = rule?.options ?? [];
    return rule && read(tableOf(option)[key] ?? option);
  };
  return {
    quote: by('quotes', (option) => (option === 'single' ? "'" : '"')),
    semicolon: by('semi', (option) => (option === 'never' ? '' : ';')),
    indent: by('indent', (option) => (option === 'tab' ? '\t' : ' '.repeat(numberOf(option) ?? 4))),
    lineBreak: by('linebreak-style', (option) => (option === 'windows' ? '\r\n' : '\n')),
    width: by('max-len', (option) => numberOf(option) ?? 80, 'code'),
    trailingComma: by('comma-dangle', (option) => String(option).startsWith('always'), 'imports'),
    bracketSpacing: by('object-curly-spacing', (option) => option === 'always'),
    spaceBeforeParameters: by('space-before-function-paren', (option) => option !== 'never', 'named'),
    maxListItems: by(
      'object-curly-newline',
      (option) => {
        const fewestOnOwnLines = numberOf(tableOf(option).minProperties);
        return fewestOnOwnLines && fewestOnOwnLines - 1;
      },
      'ImportDeclaration',
    ),
    nodePrefix: nodePrefix(effective),
    avoids: [
      ...REJECTED_BY.flatMap(([form, rule]) => (effective.rule(rule) ? form : [])),
      ...(by('func-style', (option) => option !== 'declaration') ? (['function-declaration'] as const) : []),
    ],
  };
}
