import { SIDES } from '../../build/class-graph';
import { byRank } from '../../metrics/rank';
import { formatNumber } from '../../wording';
import type { Model } from '../model';
import type { State } from '../store';
import { classNode, isShown, linksBetween, sceneNode, type Scene } from './scene';

const PER_SIDE = 14;
const PER_CYCLE = 30;

/** A class between its dependants and its dependencies. */
export function focusScene(model: Model, state: State, id: string): Scene {
  const { graph } = model;
  const focus = { ...classNode(model, state, graph.get(id)), focused: true };
  const nodes = [focus];
  const nodeOf = new Map([[id, focus.id]]);
  const limit = PER_SIDE * (1 + state.extra) + (PER_SIDE / 2) * (state.depth - 1);
  /** Dependants are below zero and dependencies above. */
  const levels = new Map([[focus.id, 0]]);

  for (const side of SIDES) {
    const near = [...graph.walk(id, side, state.depth, (edge) => isShown(edge, state))]
      .filter(([other]) => !nodeOf.has(other))
      .sort(([a, toA], [b, toB]) => toA - toB || byRank(graph.get(a), graph.get(b)));
    const rest = near.length > limit + 1 ? near.length - limit : 0;
    const more = sceneNode('more', side, { title: `${formatNumber(rest)} more ${side}` });
    near.forEach(([other, distance], index) => {
      const node = index < near.length - rest ? classNode(model, state, graph.get(other)) : more;
      nodeOf.set(other, node.id);
      if (levels.has(node.id)) return;
      levels.set(node.id, side === 'dependants' ? -distance : distance);
      nodes.push(node);
    });
  }
  const isKey = (from: string, to: string): boolean =>
    from === focus.id || to === focus.id || levels.get(to) === (levels.get(from) ?? 0) + 1;
  return { nodes, links: linksBetween(model, state, nodeOf, isKey) };
}

/** The members of one cycle. A large one is entered at the edge to cut, so that this shows and the rest is connected. */
export function cycleScene(model: Model, state: State, index: number): Scene {
  const { graph } = model;
  const members = (model.report.cycles[index] ?? []).filter((id) => graph.has(id));
  const cut = model.cutOf(index);
  const reached = cut
    ? [cut.from, ...graph.walk(cut.to, 'dependencies', Infinity, (edge) => model.inCycle(edge)).keys()]
    : [];
  const ordered = [...new Set([...reached, ...members])];
  const rest = ordered.splice(PER_CYCLE * (1 + state.extra));
  const nodes = ordered.map((id) => classNode(model, state, graph.get(id)));
  const nodeOf = new Map(nodes.map(({ target, id }) => [target, id]));
  if (rest.length > 0) {
    const more = sceneNode('more', 'cycle', { title: `${formatNumber(rest.length)} more in this cycle` });
    nodes.push(more);
    for (const id of rest) nodeOf.set(id, more.id);
  }
  const remark = cut && `The cheapest edge to cut is ${model.describeCut(cut)}.`;
  return { nodes, links: linksBetween(model, state, nodeOf, () => true), remark };
}
