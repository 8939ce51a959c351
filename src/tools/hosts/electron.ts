import { dirname } from 'node:path';
import { reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import { readText } from '../../project/disk.js';
import type { Package } from '../../project/packages.js';
import { isAmong } from '../../project/versions.js';
import { isOneOf, mainOf, scriptsAt, withAllTheyLoad } from '../support/files.js';
import type { Tool } from '../tool.js';
const preloadsOf = ({ roles }: ProgramAnalysis, owner: Package): Module[] =>
  [...roles.namings].flatMap(([module, namings]) =>
    module.package === owner && namings.some(({ string }) => string.uses.some(({ key }) => key === 'preload'))
      ? module
      : [],
  );

/** A page with Node integration loads its scripts as CommonJS, by a tag or by an inline `require`. */
function scriptsOfPages(program: ProgramAnalysis, owner: Package): Module[] {
  const pages = [...program.project.tree.files].filter(
    (file) => file.endsWith('.html') && program.project.packages.ownerOf(file) === owner,
  );
  const required = pages.flatMap((page) => {
    const paths = [...(readText(page) ?? '').matchAll(/\brequire\(['"](\.[^'"]+)/g)].map(
      ([, path = '']) => path,
    );
    return scriptsAt(program, dirname(page), paths);
  });
  return [
    ...required,
    ...[...program.roles.inPages.keys()].filter(
      (module) => module.package === owner && !module.facts?.esSyntax,
    ),
  ];
}

export const electron: Tool = {
  name: 'Electron',
  package: 'electron',
  docs: 'https://www.electronjs.org/docs/latest/tutorial/esm',
  readers({ package: owner, version }, { program }) {
    const main = mainOf(program, owner);
    const preloads = preloadsOf(program, owner);
    const pages = scriptsOfPages(program, owner);
    const upgrade = { package: 'electron', version: 'latest' };
    const inMain = isOneOf(withAllTheyLoad(program, main));
    return [
      { how: 'run', reads: isOneOf(preloads), lacks: ['modules'], because: reason('preloadIsScript') },
      { how: 'run', reads: isOneOf(pages), lacks: ['modules'] },
      {
        how: 'run',
        reads: isOneOf(withAllTheyLoad(program, [...preloads, ...pages])),
        lacks: ['require-of-modules'],
      },
      { how: 'import', reads: isOneOf(main) },
      { how: 'run', reads: inMain, lacks: isAmong(version, '>=28') ? [] : ['modules'], upgrade },
      {
        how: 'run',
        reads: inMain,
        lacks: isAmong(version, '>=35') ? [] : ['require-of-modules', 'import-attributes'],
        upgrade,
      },
    ];
  },
};
