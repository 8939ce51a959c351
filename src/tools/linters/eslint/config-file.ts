// ESLint's configs, and how each is told that the source is ES modules.
import { jsonNode, setJson } from '../../../base/json.js';
import { yaml } from '../../../base/libraries.js';

const OLD_SOURCE_TYPE = /(\bsourceType['"]?\s*:\s*['"])(?:script|commonjs)(?=['"])/;

/** `data` can be edited; `code` needs its owner. Nothing if the file is no config, or is right already. */
export function lintConfigKind(name: string, read: () => string): 'data' | 'code' | undefined {
  if (name === 'package.json') return jsonNode(read(), ['eslintConfig']) ? 'data' : undefined;
  if (/^\.eslintrc(\.json|\.ya?ml)?$/.test(name)) return 'data';
  if (!/^(\.eslintrc|eslint\.config)\.[cm]?js$/.test(name)) return undefined;
  const text = read();
  const mentions = text.match(/\bsourceType\b/g)?.length ?? 0;
  if (OLD_SOURCE_TYPE.test(text)) return mentions === 1 ? 'data' : 'code';
  return mentions === 0 && name.startsWith('.') ? 'code' : undefined;
}

const isOlder = (version: unknown, needed: number): boolean =>
  version !== 'latest' && (Number(version ?? 5) % 2009) + 2009 < needed;

function editYaml(text: string, ecmaVersion: number): string {
  const document = yaml().parseDocument(text);
  const isOld = isOlder(document.getIn(['parserOptions', 'ecmaVersion']), ecmaVersion);
  if (document.errors.length > 0 || (document.getIn(['parserOptions', 'sourceType']) === 'module' && !isOld))
    return text;
  if (isOld) document.setIn(['parserOptions', 'ecmaVersion'], ecmaVersion);
  document.setIn(['parserOptions', 'sourceType'], 'module');
  return document.toString({ lineWidth: 0 });
}

export function withModuleSource(name: string, text: string, ecmaVersion: number): string {
  if (name.endsWith('js')) {
    return text
      .replace(OLD_SOURCE_TYPE, '$1module')
      .replace(/(?<=\becmaVersion['"]?\s*:\s*)\d+/, (version) =>
        isOlder(version, ecmaVersion) ? String(ecmaVersion) : version,
      );
  }
  if (!/^\s*[{/]/.test(text)) return editYaml(text, ecmaVersion);
  const options = name === 'package.json' ? ['eslintConfig', 'parserOptions'] : ['parserOptions'];
  const isOld = isOlder(jsonNode(text, [...options, 'ecmaVersion'])?.value, ecmaVersion);
  return setJson(
    isOld ? setJson(text, [...options, 'ecmaVersion'], ecmaVersion) : text,
    [...options, 'sourceType'],
    'module',
  );
}
