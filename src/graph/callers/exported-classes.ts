import { obtain, reachable } from '../../project/helpers/collections';
import { canHoldClass } from '../resolve/referent-table';
import type { ValueResolver } from '../resolve/resolver';
import type { ClassNode, Module } from '../types';
import { contentsOf } from './escapes';

/** The classes that whoever loads a file can get hold of. */
export class ExportedClasses {
  readonly loadedUnseen = new Set<Module>();
  private readonly byModule = new Map<Module, ClassNode[]>();

  constructor(private readonly resolver: ValueResolver) {}

  /** Also notes that code which is not followed may load the modules. */
  load(modules: readonly Module[]): ClassNode[] {
    for (const module of modules) this.loadedUnseen.add(module);
    return modules.flatMap((it) => this.of(it));
  }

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
