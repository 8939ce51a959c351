import type { Graph } from '../graph/index.js';
import type { Settings } from '../options.js';
import type { Project } from '../project/index.js';
import { LoadEffects } from './effects/load-effects.js';
import { ExportNames } from './packages/export-names.js';
import { PackageAnalysis } from './packages/index.js';
import { FileRoles } from './roles/index.js';

/** What stays true from one planning of a project to the next. */
export class ProgramAnalysis {
  readonly graph: Graph;
  readonly project: Project;
  readonly settings: Settings;
  readonly loadEffects: LoadEffects;
  readonly exportNames: ExportNames;
  readonly packages: PackageAnalysis;
  readonly roles: FileRoles;

  constructor(graph: Graph, settings: Settings) {
    this.graph = graph;
    this.project = graph.project;
    this.settings = settings;
    this.loadEffects = new LoadEffects(graph);
    this.exportNames = new ExportNames(graph.project, (path) => graph.scriptAt(path)?.text);
    this.packages = new PackageAnalysis(this.exportNames);
    this.roles = new FileRoles(graph, settings);
  }
}
