import type { Edit } from '../src/base/edits.js';
import type { ConfigEdit, Plan } from '../src/plan/plan.js';
import type { FileEditor } from './editor/file-editor.js';

/** A change to any file of the project. Edits refer to the text before the run; rewrites follow them, in turn. */
export type TextChange =
  | { file: string; edits: Edit[] }
  /** No text means no file. */
  | { file: string; rewrite: (text: string | undefined) => string | undefined };

/** Carries out one part of the plan. It reads no disk, and decides nothing about other files. */
export interface Transform {
  name: string;
  description: string;
  /** Edits one script. */
  file?(editor: FileEditor): void;
  /** Changes manifests and configs. `active` are the names of all the transforms that run. */
  project?(plan: Plan, active: ReadonlySet<string>): TextChange[];
}

/** The edits to the configs and scripts of tools that belong to one step. */
export const configEditsOf = (plan: Plan, step: ConfigEdit['step']): TextChange[] =>
  plan.configEdits.filter((edit) => edit.step === step);
