// Places the module graph in layers, each file above those that it loads.
import { groupBy } from '../../base/collections.js';
import { components } from '../../base/components.js';

const WIDTH = 900;
const MAX_LABELLED = 70;

export interface Picture {
  width: number;
  height: number;
  labelled: boolean;
  nodes: { file: number; x: number; y: number }[];
}

export function layOut(files: readonly { state: string; dependencies: number[] }[]): Picture {
  const drawn = files.flatMap(({ state }, index) => (state === 'other' ? [] : index));
  const next = (index: number): number[] => files[index]?.dependencies ?? [];
  const depths = new Map<number, number>();
  for (const members of components(drawn, next).reverse()) {
    const depth = members.reduce((deepest, member) => Math.max(deepest, depths.get(member) ?? 0), 0);
    for (const member of members)
      for (const target of next(member)) depths.set(target, Math.max(depths.get(target) ?? 0, depth + 1));
    for (const member of members) depths.set(member, depth);
  }

  const labelled = drawn.length <= MAX_LABELLED;
  const [columnWidth, rowHeight, layerGap] = labelled ? [112, 36, 18] : [15, 14, 9];
  const columns = Math.floor(WIDTH / columnWidth) - Number(!labelled);
  const nodes: Picture['nodes'] = [];
  let top = 16;
  for (const [, layer] of [...groupBy(drawn, (index) => depths.get(index) ?? 0)].sort(([a], [b]) => a - b)) {
    const perRow = Math.min(columns, layer.length);
    const step = Math.min(WIDTH / perRow, labelled ? 200 : 60);
    layer.forEach((file, at) =>
      nodes.push({
        file,
        x: Math.round(WIDTH / 2 + ((at % perRow) - (perRow - 1) / 2) * step),
        y: top + Math.floor(at / perRow) * rowHeight,
      }),
    );
    top += Math.ceil(layer.length / perRow) * rowHeight + layerGap;
  }
  return { width: WIDTH, height: top - layerGap, labelled, nodes };
}
