import type { ObjectValue } from '../../facts/values';
import { obtain } from '../../project/helpers/collections';
import type { ClassNode, External, FunctionReferent, Instance, Module, Referent } from '../types';

export const UNKNOWN_REFERENT: Referent = { kind: 'unknown' };
export const PRIMITIVE_REFERENT: Referent = { kind: 'primitive' };
export const FRESH_REFERENT: Referent = { kind: 'fresh' };

/** Fluent calls make endless paths; nothing we ask of one needs more. */
export const MAX_EXTERNAL_PATH = 6;

/** Makes each thing once, so that things can be compared and kept in sets. */
export class ReferentTable {
  private readonly functions = new Map<Module, FunctionReferent[]>();
  private readonly ofClass = new Map<ClassNode, [Instance, Instance, Referent]>();
  private readonly objects = new Map<ObjectValue, Referent>();
  private readonly roots = new Map<string, External>();
  private readonly children = new Map<External, Map<string, External>>();

  function(module: Module, index: number): FunctionReferent {
    return (obtain(this.functions, module, () => [])[index] ??= { kind: 'function', module, index });
  }

  instance(of: ClassNode, exact: boolean): Instance {
    return this.aspectsOf(of)[exact ? 0 : 1];
  }

  prototype(of: ClassNode): Referent {
    return this.aspectsOf(of)[2];
  }

  object(module: Module, value: ObjectValue): Referent {
    return obtain(this.objects, value, () => ({ kind: 'object', module, value }));
  }

  external(origin: External['origin'], source: string): External {
    return obtain(this.roots, `${origin} ${source}`, () => ({ kind: 'external', origin, source, path: [] }));
  }

  below(parent: External, name: string): External {
    if (parent.path.length >= MAX_EXTERNAL_PATH) return parent;
    const byName = obtain(this.children, parent, () => new Map<string, External>());
    return obtain(byName, name, () => ({ ...parent, path: [...parent.path, name] }));
  }

  /** What it is a member, an instance or the result of. */
  above({ origin, source, path }: External): External {
    return path.slice(0, -1).reduce((parent, name) => this.below(parent, name), this.external(origin, source));
  }

  private aspectsOf(of: ClassNode): [Instance, Instance, Referent] {
    return obtain(this.ofClass, of, () => [
      { kind: 'instance', of, exact: true },
      { kind: 'instance', of, exact: false },
      { kind: 'prototype', of },
    ]);
  }
}

export const canHoldClass = ({ kind }: Referent): boolean =>
  kind === 'class' || kind === 'object' || kind === 'module' || kind === 'function' || kind === 'prototype';

/** `JSON.stringify` for the global, `util.inspect` for the built-in module. */
/** Whether it is something other than the project's own code, as far as can be told. */
export const isUntraced = ({ kind }: Referent): boolean => kind === 'unknown' || kind === 'external';

export const dottedName = (referent: External): string => [referent.source, ...referent.path].join('.');
