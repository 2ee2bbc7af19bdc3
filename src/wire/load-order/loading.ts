import { kindOfStep, StepKind, valueOfStep, type Step } from '../../facts/steps';
import { valueAt } from '../../facts/values';
import { append, obtain } from '../../graph/collections';
import { Effect } from '../../graph/effects/effect';
import type { Graph } from '../../graph/graph';
import type { Module } from '../../graph/types';

export interface Load {
  /** From `moduleKey`. */
  target: string;
  start: number;
  lazy: boolean;
}

/** Top-level code that could be noticed, or could notice other code. */
export interface LoadEvent {
  effect: 'reads' | 'writes';
  start: number;
}

/** What may stand between two imports without running anything. */
const ONLY_BINDS =
  /^(?:\.[\w$]+|[\s;,]|(['"])use \w+\1)*(?:(?:const|let|var|import)\b\s*)?(?:(?:[\w$]+|\{[^}=]*\})\s*=\s*)?$/;
const COMMENTS = /^#!.*|\/\/.*|\/\*[^]*?\*\//g;
/** Packages whose calls only describe something, such as a route or a schema, to the object they return. */
const DESCRIBES = /^(debug|express|express-validator|celebrate|koa-router|@koa\/router|zod|joi|yup)$/;
/** Packages that change the process as they load, even where a name is imported from them. */
const PATCHES =
  /^:(dotenv|reflect-metadata|newrelic|dd-trace|elastic-apm-node|@sentry\/|colors|should|core-js|zone\.js)/;

/** What happens when each module loads, from facts alone. */
export class Loading {
  private readonly loads = new Map<string, Load[]>();
  private readonly events = new Map<string, LoadEvent[]>();
  private importers: Map<string, string[]> | undefined;
  private readonly importedForEffect = new Set<string>();

  constructor(private readonly graph: Graph) {}

  /** The imports that exist at run time, in source order. */
  loadsOf(key: string): Load[] {
    return obtain(this.loads, key, () => {
      const module = this.graph.modules.get(key);
      if (!module) return [];
      const used = erasesImports(module) ? importsUsedAsValues(module) : undefined;
      return module.facts.imports.flatMap((it, source): Load[] => {
        const resolution = module.resolutions[source]!;
        const isErased = used && it.kind === 'import' && !it.bare && !it.lazy && !used.has(source);
        if (it.typeOnly || it.computed || isErased || resolution.kind === 'builtin') return [];
        const target = resolution.kind === 'file' ? resolution.path : `:${it.specifier}`;
        if (it.bare) this.importedForEffect.add(target);
        return [{ target, start: it.start, lazy: it.lazy === true }];
      });
    });
  }

  importersOf(key: string): readonly string[] {
    if (!this.importers) {
      this.importers = new Map();
      for (const file of this.graph.modules.keys()) {
        for (const target of new Set(this.loadsOf(file).map((load) => load.target)))
          append(this.importers, target, file);
      }
    }
    return this.importers.get(key) ?? [];
  }

  eventsOf(key: string): LoadEvent[] {
    return obtain(this.events, key, () => {
      const module = this.graph.modules.get(key);
      return module ? this.ownEvents(module) : [{ effect: this.effectOfUnread(key), start: 0 }];
    });
  }

  /** A package may read the environment as it loads. One that binds no name is there for what it does. */
  private effectOfUnread(key: string): LoadEvent['effect'] {
    const isSkippedSource = !key.startsWith(':');
    const isForEffect = this.importersOf(key).length > 0 && this.importedForEffect.has(key);
    return isSkippedSource || isForEffect || PATCHES.test(key) ? 'writes' : 'reads';
  }

  private ownEvents(module: Module): LoadEvent[] {
    const { facts, settings, path } = module;
    const steps = (facts.functions[0]?.steps ?? []).filter((step) => !this.onlyDescribes(module, step));
    const flags = this.graph.effects.ofSteps(module, steps, true) & Effect.anything;
    if (flags === Effect.none) return [];
    const effect = flags === Effect.reads ? 'reads' : 'writes';
    const hoistsImports = facts.format === 'esm' && (facts.types !== 'typescript' || settings.moduleFormat === 'esm');
    // Facts do not say where top-level code acts, so it is taken to act wherever it can.
    const { text } = this.graph.project.read(path);
    const starts: number[] = [];
    let end = 0;
    for (const it of hoistsImports ? [] : facts.imports.filter(({ lazy }) => !lazy)) {
      if (!ONLY_BINDS.test(text.slice(end, it.start).replace(COMMENTS, ''))) starts.push(it.start - 0.5);
      end = it.end;
    }
    return [...starts, Infinity].map((start) => ({ effect, start }));
  }

  private onlyDescribes(module: Module, step: Step): boolean {
    if (kindOfStep(step) === StepKind.write) return false;
    const { values } = module.facts;
    let id = valueOfStep(step);
    let value = valueAt(values, id);
    for (; value.kind === 'member' || value.kind === 'result'; value = valueAt(values, id)) {
      if (value.kind === 'member' && value.name === 'listen') return false;
      id = value.of;
    }
    for (let depth = 0; value.kind === 'variable' && value.holds.length === 1 && depth < 8; depth++) {
      value = valueAt(values, value.holds[0]!);
      while ('of' in value) value = valueAt(values, value.of);
    }
    const resolution = 'source' in value ? module.resolutions[value.source] : undefined;
    return resolution?.kind === 'package' && DESCRIBES.test(resolution.name);
  }
}

/** With decorator metadata, a type in a decorated signature is a value too. */
export function erasesImports({ settings, facts }: Module): boolean {
  return !settings.keepsImports && !(settings.decoratorMetadata && facts.classes.some(hasDecorators));
}

function hasDecorators({
  decorators,
  fields,
  methods,
  lastDecoratedParameter,
}: Module['facts']['classes'][number]): boolean {
  return (
    decorators.length > 0 ||
    lastDecoratedParameter !== undefined ||
    [...fields, ...methods].some((member) => member.decorated)
  );
}

function importsUsedAsValues({ facts }: Module): Set<number> {
  const used = new Set(facts.reexports);
  const note = (id: number): void => {
    const value = valueAt(facts.values, id);
    if (value.kind === 'import') used.add(value.source);
  };
  for (const { steps } of facts.functions) for (const step of steps) note(valueOfStep(step));
  for (const [, id] of facts.exports) note(id);
  return used;
}
