import { ClassGraph } from '../build/class-graph';
import { indexCycles, isOnCycle } from '../cycles';
import type { Excerpts, PageData } from '../page-data';
import type { Report, ReportEdge } from '../types';
import { FolderTree } from './folder-tree';

export type ReportCut = Report['cuts'][number];

/** The report with the look-ups that the viewer needs. */
export class Model {
  readonly report: Report;
  readonly graph: ClassGraph;
  readonly tree: FolderTree;
  readonly excerpts: Excerpts | null;
  private readonly cycles: Map<string, number>;
  private readonly cuts: Map<number | undefined, ReportCut>;

  constructor({ report, excerpts }: PageData) {
    this.report = report;
    this.excerpts = excerpts;
    this.graph = new ClassGraph(report);
    this.tree = new FolderTree(report, this.graph);
    this.cycles = indexCycles(report.cycles);
    this.cuts = new Map(report.cuts.map((cut) => [this.cycleOf(cut.from), cut]));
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

  inCycle(edge: ReportEdge): boolean {
    return isOnCycle(this.cycles, edge);
  }
}
