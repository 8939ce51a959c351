import { allBelow, bundler } from './bundler.js';
export const vueCli = bundler({
  name: 'Vue CLI',
  package: '@vue/cli-service',
  commands: ['vue-cli-service'],
  docs: 'https://cli.vuejs.org/config/',
  // It requires the config and writes to it.
  configs: [{ name: /^vue\.config\.js$/, how: 'require', takesModules: false, findsRenamed: '>=4.5' }],
  takes: { 'import-attributes': false, 'string-export-names': '>=5' },

  bundles: allBelow('src'),
});
