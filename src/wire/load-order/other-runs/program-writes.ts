import { kindOfStep, StepKind, valueOfStep } from '../../../facts/steps';
import { valueAt, type Value, type ValueId } from '../../../facts/values';
import type { Graph } from '../../../graph/graph';
import type { Module, Referent } from '../../../graph/types';
import { append } from '../../../project/helpers/collections';
import { memoiseWeakly } from '../../../project/helpers/memoise';

interface Write {
  module: Module;
  holder: ValueId;
  isAtLoad: boolean;
}

/** The file in which the object, or its class, is written. */
export function makerOf(holder: Referent): Module | undefined {
  if (holder.kind === 'module') return holder;
  return holder.kind === 'instance' ? holder.of.module : 'module' in holder ? holder.module : undefined;
}

/** Finds the members that are assigned after their object was made. A test that skips the start-up code finds them unset. */
class ProgramWrites {
  private readonly members = new Map<string | null, Write[]>();
  private readonly variables = new Set<Value>();

  constructor(private readonly graph: Graph) {
    for (const module of graph.modules.values()) if (module.file.role !== 'test') this.add(module);
  }

  isSetByFunction(variable: Value): boolean {
    return this.variables.has(variable);
  }

  /** `settings.smtp = …` in a function, or in a file that neither makes the object nor reads it here. */
  isSetLater(reader: Module, holders: readonly Referent[], name: string): boolean {
    const makers = holders.map(makerOf);
    const known: readonly Referent[] = holders.filter((it) => it.kind !== 'unknown');
    return (this.members.get(name) ?? []).some(({ module, holder, isAtLoad }) => {
      if (isAtLoad && (module === reader || makers.includes(module))) return false;
      return this.graph.resolver.resolve(module, holder).some((it) => known.includes(it));
    });
  }

  isSetAtLoad(module: Module, name: string): boolean {
    return this.members.get(name)?.some((it) => it.module === module && it.isAtLoad) === true;
  }

  private add(module: Module): void {
    const { values, functions, classes } = module.facts;
    const constructing = new Set(classes.flatMap((it) => [it.initialiser, it.ownConstructor?.function]));
    functions.forEach(({ steps }, index) => {
      for (const step of steps) {
        if (kindOfStep(step) !== StepKind.write) continue;
        const value = valueAt(values, valueOfStep(step));
        if (value.kind === 'variable' && index > 0) this.variables.add(value);
        if (value.kind !== 'member' || (constructing.has(index) && valueAt(values, value.of).kind === 'this')) continue;
        append(this.members, value.name, { module, holder: value.of, isAtLoad: index === 0 });
      }
    });
  }
}

export const writesOf = memoiseWeakly((graph: Graph) => new ProgramWrites(graph));
