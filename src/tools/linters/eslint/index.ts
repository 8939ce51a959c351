import { basename, dirname } from 'node:path';
import { type Finding, findingIn, reason } from '../../../diagnostics/index.js';
import type { ConfigEdit } from '../../../plan/plan.js';
import { readText } from '../../../project/disk.js';
import type { Project } from '../../../project/index.js';
import type { Package } from '../../../project/packages.js';
import { majorOf } from '../../../project/versions.js';
import type { Tool } from '../../tool.js';
import { lintConfigKind, withModuleSource } from './config-file.js';

const configsOf = ({ tree }: Project, { folder }: Package): { file: string; kind: 'data' | 'code' }[] =>
  [...tree.files].flatMap((file) => {
    const kind =
      dirname(file) === folder ? lintConfigKind(basename(file), () => readText(file) ?? '') : undefined;
    return kind ? { file, kind } : [];
  });

export const eslint: Tool = {
  name: 'eslint',
  docs: 'https://eslint.org/docs/latest/use/configure/language-options',
  configs: [
    { name: /^\.eslintrc\.js$/, how: 'import', takesModules: false },
    { name: /^eslint\.config\.js$/, how: 'import' },
  ],
  detect: (setup, { project }, inUse) =>
    inUse || configsOf(project, setup.package).length > 0 ? setup : undefined,
  configure(setup, { program: { project } }, { typed, files }) {
    const [findings, edits]: [Finding[], ConfigEdit[]] = [[], []];
    const major = majorOf(setup.version) ?? 8;
    const ecmaVersion = major >= 8 ? 2022 : 2020;
    for (const { file, kind } of typed.has(setup.package) ? configsOf(project, setup.package) : []) {
      if (kind === 'code') findings.push(findingIn(file, reason('lintConfigIsComputed')));
      else
        edits.push({
          file,
          step: 'package-type',
          rewrite: (text) => text && withModuleSource(basename(file), text, ecmaVersion),
        });
      if (
        major < 9 &&
        files.some(({ requests }) =>
          [...requests.values()].some(({ json, form }) => json && form === 'import'),
        )
      )
        findings.push(findingIn(file, reason('eslintLacksJsonImports', { major })));
    }
    return { findings, edits };
  },
};
