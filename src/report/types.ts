// The result that every format renders. It is a released interface: schemas/report.schema.json describes the same
// shape, and removing or renaming a field needs a new `schemaVersion`.

import type { IoKind, Resource } from '../ecosystem/io';
import type { Verdict } from '../lift/reasons';
import type { EdgeKind } from '../rules/edge-kinds';

/** The code as it is, or as `migrate` would leave it. */
export type Stage = 'before' | 'after';

/** The stages, and the code as `migrate --all` would leave it. */
export type IoStage = Stage | 'afterAll';

/** One way in which a class reaches I/O whatever its callers pass. */
export interface IoRoute {
  /** The class, variable, function or module, as the code names it. */
  name: string;
  /** It builds that with `new`, uses what is `shared` by the whole program, or calls a package `direct`ly. */
  how: 'new' | 'shared' | 'direct';
  does: IoKind[];
  /** The base class whose code it is in; null for its own. */
  inheritedFrom: string | null;
  /** The command after which a parameter replaces it. */
  liftedBy: 'migrate' | 'migrate --all' | null;
  /** The code of the reason for which both leave it, if they have one. */
  reason: string | null;
  /** The package or built-in module that `--import` could name, where the class calls one directly. */
  module: string | null;
}

/** What a test cannot replace. */
export interface Exposure {
  /** Classes that it constructs, locates or takes as a singleton itself. */
  hardWired: number;
  /** Those, its base classes' and all that they build in turn. */
  hidden: number;
  /** What the hidden dependencies touch. */
  reaches: Resource[];
}

export interface Coupling {
  fanIn: number;
  fanOut: number;
  /** `fanOut / (fanIn + fanOut)`; null when both are zero. */
  instability: number | null;
  before: Exposure;
  after: Exposure;
}

export interface DeclaredClass {
  /** `file#Name`, or `package#Name` for a third-party class. */
  id: string;
  name: string;
  /** Null for a third-party class, as is `line`. */
  file: string | null;
  line: number | null;
  /** Where a third-party class comes from; otherwise null. */
  package: string | null;
  /** False for a class that is listed only because an edge ends at it. */
  selected: boolean;
  touches: Resource[];
  io: IoRoute[];
}

export interface ReportClass extends DeclaredClass, Coupling {
  /** How tangled it is, times how much rests on it; zero when it hard-wires nothing and has no finding. */
  score: number;
  /** Its place among the classes to refactor, from 1. Null, as is `why`, when there is nothing to mend. */
  rank: number | null;
  why: string | null;
}

/** A folder with everything below it. */
export interface ReportFolder extends Coupling {
  path: string;
  classes: number;
}

export interface ReportEdge {
  /** The id of the class that depends on `to`. */
  from: string;
  to: string;
  kind: EdgeKind;
  /** The kind that `migrate` would leave. */
  after: EdgeKind;
  /** The dependency can be passed in, and the class builds it when it is not. */
  hasDefault: boolean;
  /** The class asks for an interface, which `to` implements. Such an edge closes no cycle. */
  viaInterface: boolean;
}

export interface ReportSite {
  file: string;
  line: number;
  column: number;
  owner: string;
  ownerId: string;
  target: string;
  /** Null when the target is not one of `classes`, such as a built-in. */
  targetId: string | null;
  targetFile: string | null;
  verdict: Verdict;
  /** A stable code. */
  reason: string;
  message: string;
  remedy: string | null;
  /** Why the target was taken for a service or a value. */
  evidence: string[];
}

export interface ReportFinding {
  rule: string;
  file: string;
  line: number;
  column: number;
  /** Just past its last character. */
  endLine: number;
  endColumn: number;
  message: string;
  remedy: string;
  /** The name and id of the class that it is in, if any. */
  owner: string | null;
  ownerId: string | null;
  /** What it is about, such as a key or a class, in words that do not change when the code around it does. */
  subject: string;
}

/** A service that several users each build alike, and that one instance could stand in for. */
export interface ReportSharing {
  target: string;
  targetId: string;
  /** It is shown to keep no state. */
  stateless: boolean;
  /** `user` is a class, or the id of a service in a container. */
  uses: { user: string; file: string; line: number }[];
  /** What sharing it would change. */
  warning: string;
}

export interface Totals {
  /** Pairs of classes where one constructs, locates or takes the other as a singleton. */
  hardWired: number;
  classesWithHidden: number;
  /** Classes whose hidden dependencies touch network, disk or database. */
  classesReachingResources: number;
}

export interface Summary {
  project: string;
  files: number;
  classes: number;
  sites: Record<Verdict, number>;
  findings: number;
  cycles: number;
  before: Totals;
  after: Totals;
  /** Classes that do I/O which no parameter replaces. */
  classesDoingIo: Record<IoStage, number>;
  /** Set when the report is narrowed to the neighbours of one class. */
  focus: { id: string; depth: number } | null;
}

export interface Report {
  schemaVersion: 1;
  summary: Summary;
  classes: ReportClass[];
  folders: ReportFolder[];
  edges: ReportEdge[];
  /** Groups of class ids in which each class depends, directly or not, on every other. Largest first. */
  cycles: string[][];
  /** For each cycle, the edge that is cheapest to remove. */
  cuts: { from: string; to: string }[];
  sites: ReportSite[];
  findings: ReportFinding[];
  sharing: ReportSharing[];
  entryPoints: string[];
  skipped: { file: string; line: number | null; reason: string }[];
}
