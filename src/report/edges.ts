import type { EdgeKind } from '../rules/edge-kinds';
import type { ReportEdge, Stage } from './types';

export const EDGE_LABELS: Record<EdgeKind, string> = {
  constructed: 'constructed',
  located: 'located',
  singleton: 'singleton',
  imported: 'imported',
  'constructor-injected': 'injected by constructor',
  'setter-injected': 'injected by setter',
  factory: 'factory',
  inherited: 'inherited',
};

export function kindAt(edge: ReportEdge, stage: Stage): EdgeKind {
  return stage === 'before' ? edge.kind : edge.after;
}

/** The class fetches the dependency itself, so no caller can replace it. */
export function isHardWired(kind: EdgeKind): boolean {
  return kind === 'constructed' || kind === 'located' || kind === 'singleton' || kind === 'imported';
}

/** Building the class with no arguments brings the dependency along. Lifting leaves a default, so it stays true. */
export function comesAlong(edge: ReportEdge): boolean {
  return edge.hasDefault || isHardWired(edge.kind);
}
