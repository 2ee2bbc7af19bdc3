import { RESOURCES, type Resource } from '../../ecosystem/io';
import { groupBy, reachable } from '../../project/helpers/collections';
import { present } from '../../project/helpers/present';
import { comesAlong, isHardWired, kindAt } from '../edges';
import type { Report, ReportClass, ReportEdge, Stage } from '../types';

export const SIDES = ['dependencies', 'dependants'] as const;
export type Side = (typeof SIDES)[number];

export interface HiddenDependency {
  id: string;
  /** The class that brings it in; null when that is the class under test. */
  via: string | null;
  /** What it touches, itself or through a base class. */
  touches: Resource[];
}

/** Questions about one class of a report. The viewer asks them too, so nothing here may need Node. */
export class ClassGraph {
  private readonly classes: Map<string, ReportClass>;
  private readonly outgoing: Map<string, ReportEdge[]>;
  private readonly incoming: Map<string, ReportEdge[]>;

  constructor({ classes, edges }: Pick<Report, 'classes' | 'edges'>) {
    this.classes = new Map(classes.map((entry) => [entry.id, entry]));
    this.outgoing = groupBy(edges, ({ from }) => from);
    this.incoming = groupBy(edges, ({ to }) => to);
  }

  has(id: string): boolean {
    return this.classes.has(id);
  }

  get(id: string): ReportClass {
    return present(this.classes.get(id), `the class ${id} in the report`);
  }

  dependencies(id: string): readonly ReportEdge[] {
    return this.outgoing.get(id) ?? [];
  }

  dependants(id: string): readonly ReportEdge[] {
    return this.incoming.get(id) ?? [];
  }

  /** How many edges away each class is, going one way only, nearest first. */
  walk(
    id: string,
    side: Side,
    depth: number,
    follows: (edge: ReportEdge) => boolean = () => true,
  ): Map<string, number> {
    const distances = new Map([[id, 0]]);
    for (const [current, distance] of distances) {
      if (distance === depth) break;
      for (const edge of this[side](current)) {
        const next = side === 'dependencies' ? edge.to : edge.from;
        if (follows(edge) && !distances.has(next)) distances.set(next, distance + 1);
      }
    }
    return distances;
  }

  /** The classes that `Exposure.hidden` counts, nearest first. */
  hiddenDependencies(id: string, stage: Stage): HiddenDependency[] {
    const found = new Map<string, string | null>();
    const collect = (owner: string, follows: (edge: ReportEdge) => boolean): void => {
      for (const ancestor of this.lineage(owner)) {
        for (const edge of this.dependencies(ancestor)) {
          if (follows(edge) && !found.has(edge.to)) found.set(edge.to, ancestor === id ? null : ancestor);
        }
      }
    };
    collect(id, (edge) => isHardWired(kindAt(edge, stage)));
    for (const dependency of found.keys()) collect(dependency, comesAlong);
    found.delete(id);
    return [...found].map(([dependency, via]) => {
      const touched = [...this.lineage(dependency)].flatMap((ancestor) => this.get(ancestor).touches);
      return { id: dependency, via, touches: RESOURCES.filter((resource) => touched.includes(resource)) };
    });
  }

  /** Those before `migrate`, the ones with I/O first, each with whether it would still be hidden afterwards. */
  hiddenWithFates(id: string): (HiddenDependency & { stays: boolean })[] {
    const staying = new Set(this.hiddenDependencies(id, 'after').map((it) => it.id));
    return this.hiddenDependencies(id, 'before')
      .map((it) => ({ ...it, stays: staying.has(it.id) }))
      .sort((a, b) => Math.sign(b.touches.length) - Math.sign(a.touches.length));
  }

  private lineage(id: string): Set<string> {
    return reachable([id], (it) => this.dependencies(it).flatMap(({ kind, to }) => (kind === 'inherited' ? to : [])));
  }
}
