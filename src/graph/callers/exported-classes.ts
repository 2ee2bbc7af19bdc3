import { obtain, reachable } from '../collections';
import { canHoldClass } from '../resolve/referent-table';
import type { ValueResolver } from '../resolve/resolver';
import type { ClassNode, Module } from '../types';
import { contentsOf } from './escapes';

/** The classes that whoever loads a file can get hold of. */
export class ExportedClasses {
  private readonly byModule = new Map<Module, ClassNode[]>();

  constructor(private readonly resolver: ValueResolver) {}

  of(module: Module): readonly ClassNode[] {
    return obtain(this.byModule, module, () => {
      const { resolver } = this;
      const inReach = reachable(resolver.imported(module, undefined), (it) =>
        contentsOf(resolver, it).filter(canHoldClass),
      );
      return [...inReach].filter((it) => it.kind === 'class');
    });
  }
}
