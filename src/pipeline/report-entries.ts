// The analysis's own objects as the plain entries of a report.
import { resourcesOf } from '../graph/dependencies';
import type { Graph } from '../graph/graph';
import { REASONS, type Reason } from '../lift/reasons';
import type { SitePlan } from '../lift/types';
import type { KnownClass } from '../graph/types';
import type { DeclaredClass, IoRoute, ReportEdge, ReportFinding, ReportSharing, ReportSite } from '../report/types';
import { IO_KINDS } from '../ecosystem/io';
import { nameOfTarget, type ClassEdge } from '../rules/class-edges';
import type { Route } from '../rules/io-routes';
import { endOfFinding } from '../rules/places';
import type { Sharing } from '../rules/sharing';
import type { Finding } from '../rules/types';

export const idOf = (target: KnownClass): string =>
  target.kind === 'class' ? target.id : `${target.source}#${nameOfTarget(target)}`;

function describeRoute({ name, how, does, owner, liftedBy, reason, module }: Route, user: KnownClass): IoRoute {
  const inheritedFrom = owner === user ? null : owner.name;
  return {
    name,
    how,
    does: IO_KINDS.filter((kind) => does.has(kind)),
    inheritedFrom,
    liftedBy,
    reason,
    module: module ?? null,
  };
}

export function describeClass(graph: Graph, target: KnownClass, routes: readonly Route[]): DeclaredClass {
  const node = target.kind === 'class' ? target : undefined;
  return {
    id: idOf(target),
    name: nameOfTarget(target),
    file: node?.module.path ?? null,
    line: node?.facts.line ?? null,
    package: target.kind === 'external' ? target.source : null,
    selected: node?.module.file.selected ?? false,
    touches: resourcesOf(graph, target),
    io: routes.map((route) => describeRoute(route, target)),
  };
}

export function describeSite({
  owner,
  facts,
  target,
  targetName,
  verdict,
  reason,
  detail,
  evidence,
}: SitePlan): ReportSite {
  const { message, remedy }: Reason = REASONS[reason];
  return {
    file: owner.module.path,
    line: facts.line,
    column: facts.column,
    owner: owner.name,
    ownerId: owner.id,
    target: targetName,
    targetId: target ? idOf(target) : null,
    targetFile: target?.kind === 'class' ? target.module.path : null,
    verdict,
    reason,
    message: detail ? `${message} (${detail})` : message,
    remedy: remedy ?? null,
    evidence: evidence.map(({ weight, text }) => `${weight > 0 ? '+' : '−'} ${text}`),
  };
}

export function describeFinding(graph: Graph, finding: Finding & { rule: string }): ReportFinding {
  const { rule, module, line, column, message, remedy, owner, subject } = finding;
  const end = endOfFinding(graph, finding);
  return {
    rule,
    file: module.path,
    line,
    column,
    endLine: end.line,
    endColumn: end.column,
    message,
    remedy,
    owner: owner?.name ?? null,
    ownerId: owner?.id ?? null,
    subject,
  };
}

export function describeSharing({ target, copies, stateless, warning }: Sharing): ReportSharing {
  const uses = copies.map(({ user, file, line }) => ({ user, file, line }));
  return { target: nameOfTarget(target), targetId: idOf(target), stateless, uses, warning };
}

export function describeEdge({ from, to, kind, after, hasDefault, viaInterface }: ClassEdge): ReportEdge {
  return { from: from.id, to: idOf(to), kind, after, hasDefault, viaInterface };
}
