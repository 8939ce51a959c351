/** The strongly connected components of a graph, each after those that it leads to. Tarjan's algorithm, with no recursion. */
export function components<T>(nodes: Iterable<T>, next: (node: T) => readonly T[]): T[][] {
  interface Visit {
    node: T;
    index: number;
    low: number;
    successors: readonly T[];
    cursor: number;
    open: boolean;
  }
  const visits = new Map<T, Visit>();
  const unassigned: Visit[] = [];
  const found: T[][] = [];
  const enter = (node: T): Visit => {
    const visit = {
      node,
      index: visits.size,
      low: visits.size,
      successors: next(node),
      cursor: 0,
      open: true,
    };
    visits.set(node, visit);
    unassigned.push(visit);
    return visit;
  };

  for (const start of nodes) {
    const path = visits.has(start) ? [] : [enter(start)];
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      if (visit.cursor < visit.successors.length) {
        const successor = visit.successors[visit.cursor++] as T;
        const seen = visits.get(successor);
        if (!seen) path.push(enter(successor));
        else if (seen.open) visit.low = Math.min(visit.low, seen.index);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent) parent.low = Math.min(parent.low, visit.low);
      if (visit.low < visit.index) continue;
      const members = unassigned.splice(unassigned.lastIndexOf(visit));
      for (const member of members) member.open = false;
      found.push(members.map(({ node }) => node));
    }
  }
  return found;
}
