import { obtain } from '../../project/helpers/collections';
import type { ValueResolver } from '../resolve/resolver';
import type { ClassNode, Module } from '../types';
import { classesBehind } from './escapes';

/** The classes that whoever loads a file can get hold of. */
export class ExportedClasses {
  readonly loadedUnseen = new Set<Module>();
  private readonly byModule = new Map<Module, ClassNode[]>();

  constructor(private readonly resolver: ValueResolver) {}

  /** Also notes that code which is not followed may load the modules. `names` are the exports that it takes, if known. */
  load(modules: readonly Module[], names?: readonly string[]): ClassNode[] {
    for (const module of modules) this.loadedUnseen.add(module);
    return modules.flatMap((module) => (names ? this.behindNames(module, names) : this.of(module)));
  }

  of(module: Module): readonly ClassNode[] {
    return obtain(this.byModule, module, () => classesBehind(this.resolver, this.resolver.imported(module, undefined)));
  }

  private behindNames(module: Module, names: readonly string[]): readonly ClassNode[] {
    const taken = names.flatMap((name) => this.resolver.imported(module, name));
    // An export that cannot be followed may be any of the others.
    return taken.some((it) => it.kind === 'unknown') ? this.of(module) : classesBehind(this.resolver, taken);
  }
}
