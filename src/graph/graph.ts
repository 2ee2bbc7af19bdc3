import path from 'node:path';
import { isParseFailure } from '../facts/extract-facts';
import type { FileFacts, ParseFailure } from '../facts/types';
import type { Project, SkippedFile, SourceFile } from '../project/types';
import { linkCallers } from './callers/callers';
import { followClasses } from './callers/followed-classes';
import { linkUnseenCallers } from './callers/link-unseen';
import { cyclesAmong } from '../project/helpers/collections';
import { Doubles } from './doubles/doubles';
import { Effects } from './effects/effects';
import { EscapeAnalysis, markPublic } from './callers/escapes';
import { Flow } from './instances/flow';
import type { Hierarchy } from './hierarchy';
import { linkMembers } from './resolve/link-members';
import { ModuleIndex } from './resolve/module-index';
import { NamedClasses } from './callers/named-classes';
import { Observations } from './instances/observations';
import { ValueResolver } from './resolve/resolver';
import type { ClassNode, Module } from './types';
import { once } from '../project/helpers/memoise';

/** The whole project, linked. */
export interface Graph {
  readonly project: Project;
  readonly modules: ReadonlyMap<string, Module>;
  /** By file, then by position. Those of tests are included. */
  readonly classes: readonly ClassNode[];
  readonly skipped: readonly SkippedFile[];
  readonly resolver: ValueResolver;
  readonly hierarchy: Hierarchy;
  readonly flow: Flow;
  readonly effects: Effects;
  readonly observations: Observations;
  /** What tests mock, spy on and reload. */
  readonly doubles: Doubles;
  /** For each module that is part of an import cycle, all the modules of that cycle. */
  readonly importCycles: ReadonlyMap<Module, readonly Module[]>;
}

/** `AuditLog` for an anonymous class in `audit-log.js` or `audit-log/index.js`. */
function nameFromPath(file: string): string {
  const { dir, name } = path.posix.parse(file);
  const words = (name === 'index' ? path.posix.basename(dir) : name).split(/[^\p{L}\p{N}]+/u);
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('') || 'Anonymous';
}

function createModule(project: Project, file: SourceFile, facts: FileFacts): Module {
  const resolutions = facts.imports.map((it) =>
    it.computed ? ({ kind: 'unresolved' } as const) : project.resolve(file.path, it.specifier, it.kind),
  );
  const module: Module = {
    kind: 'module',
    path: file.path,
    file,
    facts,
    settings: project.settingsOf(file.path),
    resolutions,
    classes: [],
  };
  const counts = new Map<string, number>();
  for (const classFacts of facts.classes) {
    const name = classFacts.name || nameFromPath(file.path);
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    module.classes.push({
      kind: 'class',
      id: `${file.path}#${name}${count > 1 ? `~${count}` : ''}`,
      name,
      module,
      facts: classFacts,
      base: undefined,
      subclasses: [],
      callers: [],
      escapesIn: undefined,
      isPublic: false,
      unseenCallers: [],
      borrowedIn: undefined,
    });
  }
  return module;
}

function findImportCycles(index: ModuleIndex): Map<Module, Module[]> {
  const imported = (module: Module): Module[] =>
    module.facts.imports.flatMap((it, source) => (it.typeOnly ? [] : (index.targetOf(module, source) ?? [])));
  return cyclesAmong(index.modules.values(), imported);
}

export function linkGraph(project: Project, factsByFile: ReadonlyMap<string, FileFacts | ParseFailure>): Graph {
  const modules = new Map<string, Module>();
  const skipped = [...project.skipped];
  for (const file of project.files) {
    const facts = factsByFile.get(file.path);
    if (facts && isParseFailure(facts)) skipped.push({ file: file.path, line: facts.line, reason: facts.error });
    else if (facts) modules.set(file.path, createModule(project, file, facts));
  }
  const candidates = [...modules.values()].flatMap((module) => module.classes);
  const classes = candidates.filter((node) => node.facts.form !== 'plain-function');
  const index = new ModuleIndex(project, modules);
  const resolver = new ValueResolver(index);
  const hierarchy = linkMembers(resolver, candidates);
  const flow = new Flow(resolver);
  const named = new NamedClasses(resolver);
  linkCallers(resolver, flow, named, classes);

  const escapes = new EscapeAnalysis(resolver, flow, named);
  for (const module of modules.values()) escapes.run(module);
  const published = [
    ...project.publicFiles
      .flatMap((file) => modules.get(file) ?? [])
      .flatMap((module) => resolver.imported(module, undefined)),
    ...[...modules.values()].flatMap((module) => {
      const { exposed, lazyMembers } = module.facts;
      return [...exposed, ...lazyMembers.map(([, id]) => id)].flatMap((id) => resolver.resolve(module, id));
    }),
  ];
  markPublic(resolver, published);
  const unparsed = skipped.map((it) => it.file);
  const loadedUnseen = linkUnseenCallers(project, resolver, classes, unparsed);

  const observe = once(() => new Observations(project, resolver, hierarchy, loadedUnseen));
  followClasses(resolver, classes, () => observe().classUses);

  const doubles = once(() => new Doubles(project, resolver, flow));
  const importCycles = once(() => findImportCycles(index));
  return {
    project,
    modules,
    classes,
    skipped: [...skipped, ...project.brokenConfigs].sort((a, b) => (a.file < b.file ? -1 : 1)),
    resolver,
    hierarchy,
    flow,
    effects: new Effects(resolver, hierarchy, flow),
    get observations(): Observations {
      return observe();
    },
    get doubles(): Doubles {
      return doubles();
    },
    get importCycles(): Map<Module, Module[]> {
      return importCycles();
    },
  };
}
