// Reads a tool's config without running it.
import { readText } from '../../project/disk.js';
import { readJsonConfig, readYamlConfig } from './config-data.js';
import { readScriptConfig } from './config-script.js';
import type { ConfigValue } from './config-value.js';

export * from './config-value.js';

export type Language = 'json' | 'yaml' | 'script';

export interface Config {
  file: string;
  text: string;
  language: Language;
  root: ConfigValue;
}

function languagesOf(file: string): Language[] {
  if (/\.[cm]?[jt]s$/.test(file)) return ['script'];
  if (/\.ya?ml$/.test(file)) return ['yaml'];
  // `.eslintrc` may be either, and `.sequelizerc` is a script. YAML also takes in most of JSON5.
  return /\.jsonc?$/.test(file) ? ['json'] : ['json', 'yaml', 'script'];
}

const READERS = { json: readJsonConfig, yaml: readYamlConfig, script: readScriptConfig };

/** Nothing if the text does not parse, or exports nothing. */
export function parseConfig(text: string, file: string): Config | undefined {
  const languages = languagesOf(file);
  for (const language of languages) {
    const root = READERS[language](text, file);
    // To YAML, a script is one long string, or an object with a line of code for a key.
    const isMisread =
      language === 'yaml' && languages.length > 1 && readScriptConfig(text, file) !== undefined;
    if (root && !isMisread) return { file, text, language, root };
  }
  return undefined;
}

export function readConfig(file: string): Config | undefined {
  const text = readText(file);
  return text === undefined ? undefined : parseConfig(text, file);
}
