// Gives a built-in transform the signature that jscodeshift calls.
import type { Target } from './options.js';
import { transformSource } from './transform-source.js';

export interface JscodeshiftFile {
  path: string;
  source: string;
}

export interface JscodeshiftApi {
  report?(message: string): void;
}

/** Flags of the jscodeshift command that it does not know itself. */
export interface JscodeshiftOptions {
  target?: Target;
  'node-prefix'?: boolean;
}

export async function runAsJscodeshift(
  name: string,
  file: JscodeshiftFile,
  api?: JscodeshiftApi,
  options?: JscodeshiftOptions,
): Promise<string> {
  const { code, diagnostics } = await transformSource(file.source, {
    filename: file.path,
    transforms: [name],
    target: options?.target,
    nodePrefix: options?.['node-prefix'],
  });
  for (const { line, column, code: kind, message } of diagnostics)
    api?.report?.(`${line}:${column} ${kind}: ${message}`);
  return code;
}
