// Runs a user's own jscodeshift transform. Only then is jscodeshift loaded.
import { pathToFileURL } from 'node:url';
import type { Style } from '../analyze/facts.js';
import { withoutBom } from '../base/encoding.js';
import { messageOf, MigrationError } from '../base/errors.js';
import { load } from '../base/libraries.js';
import { isTypeScript } from '../base/paths.js';
import { realPath } from '../project/disk.js';

interface Collection {
  toSource(options?: object): string;
}
type Jscodeshift = ((source: unknown, options?: object) => Collection) & {
  withParser(parser: unknown): Jscodeshift;
};
type TransformFunction = ((
  file: { path: string; source: string },
  api: object,
  options: object,
) => unknown) & { parser?: unknown };

interface Exports {
  default?: TransformFunction | Exports;
  parser?: unknown;
}

export interface UserTransform {
  path: string;
  /** `name` is the file as reports show it. */
  run(file: { path: string; name: string; source: string; style: Style }): Promise<string>;
}

/** A jscodeshift whose collections print in the file's own style, unless the transform says otherwise. */
function styledJscodeshift(parser: unknown, { quote, indent, lineBreak }: Style): Jscodeshift {
  const base = (load('jscodeshift') as Jscodeshift).withParser(parser);
  const style = {
    quote: quote === '"' ? 'double' : 'single',
    useTabs: indent === '\t',
    tabWidth: indent === '\t' ? 4 : indent.length,
    lineTerminator: lineBreak,
  };
  const styled = (source: unknown, options?: object): Collection => {
    const collection = base(source, { ...style, ...options });
    const print = collection.toSource.bind(collection);
    return Object.assign(collection, { toSource: (own?: object) => print({ ...style, ...own }) });
  };
  return Object.assign(styled, base);
}

export async function loadUserTransform(name: string, path: string): Promise<UserTransform> {
  let exports: Exports;
  try {
    exports = (await import(pathToFileURL(path).href)) as Exports;
  } catch (error) {
    throw new MigrationError('transform-failed', `${name} could not be loaded: ${messageOf(error)}`, {
      cause: error,
    });
  }
  // A transform that was compiled to CommonJS has its function one level down.
  const inner = typeof exports.default === 'function' ? exports : exports.default;
  const transform = inner?.default;
  if (typeof transform !== 'function')
    throw new MigrationError('transform-failed', `${name} does not export a transform function`);

  return {
    path: realPath(path) ?? path,
    async run({ path: file, name: fileName, source, style }) {
      const byExtension = isTypeScript(file) ? (file.endsWith('x') ? 'tsx' : 'ts') : 'babel';
      const j = styledJscodeshift(transform.parser ?? inner?.parser ?? byExtension, style);
      const text = withoutBom(source);
      try {
        const output = await transform(
          { path: file, source: text },
          { j, jscodeshift: j, stats: () => undefined, report: () => undefined },
          {},
        );
        if (typeof output !== 'string' && output !== undefined && output !== null)
          throw new Error('it returned something other than a string');
        return output ? source.slice(0, source.length - text.length) + output : source;
      } catch (error) {
        throw new MigrationError('transform-failed', `${name} failed on ${fileName}: ${messageOf(error)}`, {
          cause: error,
        });
      }
    },
  };
}
