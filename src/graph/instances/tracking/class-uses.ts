import { obtain } from '../../../project/helpers/collections';
import type { ClassNode } from '../../types';
import type { TrackedCall, OutsideUse } from './tokens';

/** One place at which a class may be built. */
export interface Build {
  file: string;
  line: number;
  /** Infinity if they are spread, or if a built-in passes them. */
  count: number;
}

/** What happens to the classes themselves, as values. */
export class ClassUses {
  private readonly builds = new Map<ClassNode, Set<Build>>();
  /** Weak, since a call leads to the whole network of cells, and these answers outlive it. */
  private readonly buildAt = new WeakMap<TrackedCall, Build>();
  /** `measured`: its `length` or its source is read. */
  private readonly exposures = new Map<ClassNode, Set<OutsideUse | 'measured'>>();

  noteBuild(node: ClassNode, call: TrackedCall): void {
    const { module, line, leading, others, depth, isCounted } = call;
    const count = others || (depth > 0 && !isCounted) ? Infinity : leading.length;
    if (!module) return;
    const build = obtain(this.buildAt, call, () => ({ file: module.path, line, count }));
    obtain(this.builds, node, () => new Set()).add(build);
  }

  noteExposure(node: ClassNode, exposure: OutsideUse | 'measured'): void {
    obtain(this.exposures, node, () => new Set()).add(exposure);
  }

  buildsOf(node: ClassNode): readonly Build[] {
    return [...(this.builds.get(node) ?? [])];
  }

  /** Who gets hold of the class besides the project's own code. */
  reachOf(node: ClassNode): 'nobody' | 'consumers' | 'unknown code' {
    const exposures = [...(this.exposures.get(node) ?? [])];
    if (exposures.length === 0) return 'nobody';
    return exposures.every((it) => it === 'published') ? 'consumers' : 'unknown code';
  }
}
