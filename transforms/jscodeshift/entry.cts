// jscodeshift loads a transform with require, through its own Babel hook, which breaks ES modules that use import.meta.
// So each entry is CommonJS, and reaches the real transform through import().
import type { JscodeshiftApi, JscodeshiftFile, JscodeshiftOptions } from '../../src/jscodeshift.js' with {
  'resolution-mode': 'import',
};

export = (name: string) =>
  async (file: JscodeshiftFile, api?: JscodeshiftApi, options?: JscodeshiftOptions): Promise<string> =>
    (await import('../../src/jscodeshift.js')).runAsJscodeshift(name, file, api, options);
