import { isOneOf, scriptsAt, scriptsBelow } from '../support/files.js';
import { bundler } from './bundler.js';
export const next = bundler({
  name: 'next',
  docs: 'https://nextjs.org/docs/app/api-reference/config/next-config-js',
  configs: [
    { name: /^next\.config\.js$/, how: 'import', takesModules: '>=12', findsRenamed: false, findsMjs: true },
  ],
  takes: { 'import-attributes': '>=15', 'string-export-names': '>=13.5' },
  bundles: ({ package: owner }, program) => [
    {
      entries: [
        ...scriptsBelow(program, owner, ['pages', 'app', 'src/pages', 'src/app', 'components']),
        ...scriptsAt(program, owner.folder, ['middleware', 'src/middleware']),
      ],
    },
  ],
  // A page is found by its name, and gives its component as the default and the rest by name.
  readers: ({ package: owner }, { program }) => [
    {
      how: 'bundle',
      reads: isOneOf(scriptsBelow(program, owner, ['pages', 'app', 'src/pages', 'src/app'])),
      fixedName: true,
    },
  ],
});
