// Whether every program that loads a file has loaded some other module before it, so that requiring that one again does nothing.
//   main.js: require('./env'); require('./routes');      routes.js: …; require('./env');
import { getOrCreate, reachable } from '../../base/collections.js';
import type { Edge } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import type { PlanState } from '../state.js';

const alwaysRuns = ({ request: { via, timing } }: Edge): boolean =>
  (via === 'require' || via === 'import') && timing === 'eager';

/** Whether something other than the requests that we see may load the file. */
function hasOtherWayIn({ program: { roles }, tools }: PlanState, module: Module): boolean {
  const isExposed = roles.public.has(module) || roles.computed.has(module) || roles.handedOut.has(module);
  return isExposed || roles.mayStart(module) || tools.loadersOf(module).length > 0;
}

export class EarlierModules {
  private readonly state: PlanState;
  private readonly home: Module;
  private readonly answers = new Map<Module, boolean>();

  constructor(state: PlanState, home: Module) {
    this.state = state;
    this.home = home;
  }

  has(module: Module): boolean {
    return (
      module !== this.home && getOrCreate(this.answers, module, () => this.comesFirstOnEveryPath(module))
    );
  }

  private comesFirstOnEveryPath(module: Module): boolean {
    const loaders = reachable([module], ({ incoming }) =>
      incoming.filter(alwaysRuns).map(({ from }) => from),
    );
    // An earlier request that also leads to our file may come to it first.
    const leadsHere = reachable([this.home], ({ incoming }) => incoming.map(({ from }) => from));
    const followsLoader = ({ from, request }: Edge): boolean =>
      request.timing !== 'lazy' &&
      from.edges.some(
        (edge) =>
          edge.request.end <= request.start &&
          alwaysRuns(edge) &&
          edge.target &&
          loaders.has(edge.target) &&
          !leadsHere.has(edge.target),
      );
    // Goes up from the file for as long as the module may not have been loaded. No program may begin there.
    const without = reachable([this.home], ({ incoming }) =>
      incoming.filter((edge) => edge.request.via !== 'type' && !followsLoader(edge)).map(({ from }) => from),
    );
    return ![...without].some((one) => hasOtherWayIn(this.state, one));
  }
}
