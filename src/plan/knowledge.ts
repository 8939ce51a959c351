import type { Graph } from '../graph/index.js';
import type { Settings } from '../options.js';
import type { Project } from '../project/index.js';
import { Offers } from '../project/offers.js';
import { Activities } from './activity.js';
import { Roles } from './roles.js';

/** What stays true from one planning of a project to the next. */
export class Knowledge {
  readonly graph: Graph;
  readonly project: Project;
  readonly settings: Settings;
  readonly activities: Activities;
  readonly offers: Offers;
  readonly roles: Roles;

  constructor(graph: Graph, settings: Settings) {
    this.graph = graph;
    this.project = graph.project;
    this.settings = settings;
    this.activities = new Activities(graph);
    this.offers = new Offers(graph.project, (path) => graph.scriptAt(path)?.text);
    this.roles = new Roles(graph, settings);
  }
}
