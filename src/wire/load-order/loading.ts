import { append, obtain, reachable } from '../../project/helpers/collections';
import { knowledgeOf } from '../../graph/effects/known-packages';
import type { Graph } from '../../graph/graph';
import type { Module } from '../../graph/types';
import { rebase } from '../../source/imports/specifiers';
import { loadEffectOf, type LoadEffect } from './load-effects';
import { parentsSeenBy } from './module-parent';
import { memoise, memoiseWeakly, once } from '../../project/helpers/memoise';
import { runtimeImports } from '../../graph/runtime-imports';

export interface Load {
  /** From `moduleKey` and `keyFromRoot`. */
  target: string;
  start: number;
  lazy: boolean;
}

/** Top-level code that could be noticed, or could notice other code. */
export interface LoadEvent {
  effect: LoadEffect;
  start: number;
}

/** What may stand between two imports without running anything. */
const ONLY_BINDS =
  /^(?:\.[\w$]+|[\s;,]|(['"])use \w+\1)*(?:(?:const|let|var|import)\b\s*)?(?:(?:[\w$]+|\{[^}=]*\})\s*=\s*)?$/;
const DATA = /[./].*\.json$/;
const STYLES = /\.(css|s[ac]ss|less|styl)$/;
const COMMENTS = /^#!.*|\/\/.*|\/\*[^]*?\*\//g;

/** `@sentry/node` for the key `:@sentry/node/init`. */
const packageOf = (key: string): string => /^:((@[^/]+\/)?[^/]+)/.exec(key)?.[1] ?? '';

/** A file that is not analysed, such as `:../logo.svg`, has one key whoever imports it: its path from the root. */
export const keyFromRoot = (importer: string, key: string): string => rebased(key, importer, 'index');
export const keySeenFrom = (importer: string, key: string): string => rebased(key, 'index', importer);

const rebased = (key: string, from: string, to: string): string =>
  key.startsWith(':.') ? `:${rebase(key.slice(1), from, to)}` : key;

/** Whether it fails to load outside the application that provides it, as in a test. */
export const needsHost = (key: string): boolean => knowledgeOf(packageOf(key)).needsHost === true;

/** What happens when each module loads, from facts alone. */
export class Loading {
  private readonly loads = new Map<string, Load[]>();
  private readonly events = new Map<string, LoadEvent[]>();
  private readonly importedForEffect = new Set<string>();

  constructor(private readonly graph: Graph) {}

  /** The imports that exist at run time, in source order. */
  loadsOf(key: string): Load[] {
    return obtain(this.loads, key, () => {
      const module = this.graph.modules.get(key);
      if (!module) return [];
      const atRunTime = new Set(runtimeImports(module));
      return module.facts.imports.flatMap((it, source): Load[] => {
        const resolution = module.resolutions[source];

        if (!resolution || !atRunTime.has(source) || it.computed || resolution.kind === 'builtin') return [];
        const target = resolution.kind === 'file' ? resolution.path : keyFromRoot(key, `:${it.specifier}`);
        if (it.bare) this.importedForEffect.add(target);
        return [{ target, start: it.start, lazy: it.lazy === true }];
      });
    });
  }

  targetsOf(key: string): string[] {
    return this.loadsOf(key).map(({ target }) => target);
  }

  /** Those that load with it, and not on demand. */
  eagerLoadsOf(key: string): Load[] {
    return this.loadsOf(key).filter(({ lazy }) => !lazy);
  }

  /** These modules and all that they may load, at once or on demand. */
  reachedFrom(keys: Iterable<string>): Set<string> {
    return reachable(keys, (key) => this.targetsOf(key));
  }

  /** This module and all that is sure to load with it. */
  readonly loadedWith = memoise((key: string): ReadonlySet<string> =>
    reachable([key], (it) => this.eagerLoadsOf(it).map(({ target }) => target)),
  );

  importersOf(key: string): readonly string[] {
    return this.importers().get(key) ?? [];
  }

  private readonly importers = once(() => {
    const importers = new Map<string, string[]>();
    for (const file of this.graph.modules.keys())
      for (const target of new Set(this.targetsOf(file))) append(importers, target, file);
    return importers;
  });

  eventsOf(key: string): LoadEvent[] {
    return obtain(this.events, key, () => {
      const module = this.graph.modules.get(key);
      // Data is the same whenever it is loaded.
      if (!module && DATA.test(key)) return [];
      return module ? this.ownEvents(module) : [{ effect: this.effectOfUnread(key), start: 0 }];
    });
  }

  readonly parentsSeenBy = memoise((key: string): number => {
    const module = this.graph.modules.get(key);
    return module ? parentsSeenBy(this.graph.project, module) : 0;
  });

  /** A package may read the environment as it loads. One that binds no name is there for what it does. */
  private effectOfUnread(key: string): LoadEffect {
    // Where two rules clash, the style sheet that was loaded later wins.
    if (STYLES.test(key)) return 'acts';
    const isSkippedSource = !key.startsWith(':');
    const isForEffect = this.importersOf(key).length > 0 && this.importedForEffect.has(key);
    return isSkippedSource || isForEffect || knowledgeOf(packageOf(key)).patchesOnLoad ? 'writes' : 'reads';
  }

  private ownEvents(module: Module): LoadEvent[] {
    const { facts, settings, path } = module;
    const effect = loadEffectOf(this.graph, module);
    // A module that reads `module.parent` gets an event, or its importers could drop it as one that does nothing.
    if (!effect) return this.parentsSeenBy(path) > 0 ? [{ effect: 'reads', start: Infinity }] : [];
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
}

export const loadingOf = memoiseWeakly((graph: Graph) => new Loading(graph));
