// The public interface. What is exported here keeps working in every later release.
import { TRANSFORMS } from '../transforms/index.js';

export { MigrationError, type MigrationErrorCode } from './base/errors.js';
export type { DiagnosticCode, DiagnosticKind } from './diagnostics/index.js';
export { migrate } from './migrate.js';
export type { MigrateOptions, Progress, Target } from './options.js';
export { explain } from './report/explain.js';
export { type JsonReport, renderReport, type Reporter, type ReportOptions } from './report/index.js';
export type {
  CommandFailure,
  Diagnostic,
  FileChange,
  FileResult,
  FileState,
  FixerRun,
  MigrationResult,
  OutsideChange,
  RecordedRun,
  Remaining,
  Steps,
  Summary,
  ToolReport,
  ToolUpgrade,
  UndoResult,
  Verification,
} from './result.js';
export { type TransformedSource, transformSource, type TransformSourceOptions } from './transform-source.js';
export { undo, type UndoOptions } from './undo.js';

/** The built-in transforms, in pipeline order. */
export const listTransforms = (): { name: string; description: string }[] =>
  TRANSFORMS.map(({ name, description }) => ({ name, description }));
