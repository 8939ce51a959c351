import { reason } from '../../diagnostics/index.js';
import { scriptsOf } from '../../project/packages.js';
import { findingNear } from '../support/findings.js';
import type { Tool } from '../tool.js';
export const nyc: Tool = {
  name: 'nyc',
  docs: 'https://github.com/istanbuljs/nyc#configuring-nyc',
  commands: ['nyc', 'istanbul'],
  configs: [{ name: /^(\.nycrc|nyc\.config)\.js$/, how: 'import', takesModules: false }],
  configure({ package: owner }, state) {
    const [name] = scriptsOf(owner).find(([, script]) => /\b(nyc|istanbul)\b/.test(script)) ?? [];
    if (!name || !state.converting().some((module) => module.package === owner)) return {};
    return { findings: [findingNear(owner.file, `"${name}"`, reason('scriptRunsNyc', { script: name }))] };
  },
};
