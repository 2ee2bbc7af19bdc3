import type { Key } from '../../../facts/moves/types';
import { obtain } from '../../../project/helpers/collections';
import type { Hierarchy } from '../../hierarchy';
import type { ClassNode } from '../../types';
import type { Token } from './tokens';

/** The members that any code reads, writes or asks for on a class's instances, whether or not the class has them. */
export class NamedMembers {
  private readonly byRoot = new Map<ClassNode, Map<Key, Set<ClassNode>>>();

  constructor(private readonly hierarchy: Hierarchy) {}

  /** A null key is a computed one. */
  note(token: Token, key: Key): void {
    if (token.kind !== 'instance') return;
    const byKey = obtain(this.byRoot, this.hierarchy.rootOf(token.node), () => new Map<Key, Set<ClassNode>>());
    obtain(byKey, key, () => new Set<ClassNode>()).add(token.node);
  }

  has(node: ClassNode, key: Key): boolean {
    const nodes = this.byRoot.get(this.hierarchy.rootOf(node))?.get(key) ?? [];
    for (const it of nodes) if (this.hierarchy.isRelated(it, node)) return true;
    return false;
  }
}
