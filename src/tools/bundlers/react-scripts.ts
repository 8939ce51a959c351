import { allBelow, bundler } from './bundler.js';
export const reactScripts = bundler({
  name: 'react-scripts',
  commands: ['react-scripts', 'craco', 'react-app-rewired'],
  docs: 'https://create-react-app.dev/docs/proxying-api-requests-in-development/',
  configs: [
    {
      name: /^(setupProxy|craco\.config|config-overrides)\.js$/,
      how: 'require',
      takesModules: false,
      findsRenamed: false,
    },
  ],
  takes: { 'import-attributes': false, 'string-export-names': '>=5' },
  // It takes a `.cjs` file for an asset.
  bundles: allBelow('src'),
});
