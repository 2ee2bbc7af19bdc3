import { ClassGraph } from '../build/class-graph';
import { groupBy } from '../../project/helpers/collections';
import type { Excerpts, PageData } from '../page-data';
import type { Report, ReportEdge, ReportFinding, ReportSite } from '../types';
import { placeOf } from '../wording';
import { FolderTree } from './folder-tree';

export type ReportCut = Report['cuts'][number];

/** The report with the look-ups that the viewer needs. */
export class Model {
  readonly report: Report;
  readonly graph: ClassGraph;
  readonly tree: FolderTree;
  private readonly excerpts: Excerpts | null;
  private readonly sites: Map<string, ReportSite[]>;
  private readonly findings: Map<string | null, ReportFinding[]>;
  private readonly cycles: Map<string, number>;
  private readonly cuts: Map<number | undefined, ReportCut>;

  constructor({ report, excerpts }: PageData) {
    this.report = report;
    this.excerpts = excerpts;
    this.graph = new ClassGraph(report);
    this.tree = new FolderTree(report, this.graph);
    this.sites = groupBy(report.sites, ({ ownerId }) => ownerId);
    this.findings = groupBy(report.findings, ({ ownerId }) => ownerId);
    this.cycles = new Map(report.cycles.flatMap((members, index) => members.map((id) => [id, index])));
    this.cuts = new Map(report.cuts.map((cut) => [this.cycleOf(cut.from), cut]));
  }

  sitesOf(id: string): readonly ReportSite[] {
    return this.sites.get(id) ?? [];
  }

  findingsOf(id: string): readonly ReportFinding[] {
    return this.findings.get(id) ?? [];
  }

  cycleOf(id: string): number | undefined {
    return this.cycles.get(id);
  }

  cutOf(cycle: number): ReportCut | undefined {
    return this.cuts.get(cycle);
  }

  isCut({ from, to }: ReportEdge): boolean {
    const cut = this.cuts.get(this.cycleOf(from));
    return cut?.from === from && cut.to === to;
  }

  describeCut({ from, to }: ReportCut): string {
    return `${this.graph.get(from).name} → ${this.graph.get(to).name}`;
  }

  inCycle({ from, to, viaInterface }: ReportEdge): boolean {
    return !viaInterface && this.cycles.has(from) && this.cycles.get(from) === this.cycles.get(to);
  }

  codeAt(place: { file: string; line: number }): string | undefined {
    return this.excerpts?.lines[placeOf(place)];
  }

  diffOf(id: string): string | undefined {
    return this.excerpts?.diffs[id];
  }
}
