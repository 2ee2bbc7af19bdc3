import { append, byPath, groupBy, obtain } from '../project/helpers/collections';
import type { Graph } from '../graph/graph';
import { addExports } from '../source/module-exports';
import { environmentVariablesIn } from '../wire/config/config-values';
import { WiringContext } from '../wire/context';
import { fileImportedBy } from '../source/imports/specifiers';
import { planWiring, type PlannedContainer, type WiringPlan } from '../wire/plan-wiring';
import type { ContainerName } from '../ecosystem/containers/list';
import type { Project } from '../project/types';
import type { Change, FileChange } from '../source/change';
import { envExampleFor } from '../lift/rewrite/env-example';
import { dropDefaults } from '../wire/rewrite/constructors';
import { dialectOf } from '../source/dialect';
import { writesReturnTypesLike } from '../source/habits/return-types';
import { EditedFile } from '../wire/rewrite/edited-file';
import { DOTENV } from './writing/env-files';
import { writeContainer } from './writing/extend';
import { findContainers } from './reading/find';
import { featuresAt } from './versions';
import { frameworkWiring, isPackageUsed } from './libraries-in-use';
import type { ContainerSource } from './reading/read';
import { askContainer } from './writing/start-up';
import type { ContainerLibrary } from './target';
import { TARGETS } from './targets';
import { plain } from './plain/target';
import { vetContainers } from './reading/vet';
import { parsedFile } from '../source/parsed-files';
import { usesGlobalContainer } from './reading/layout';

export interface WireOptions {
  /** By default the configured one, else the library that the project depends on, else `plain`. */
  container?: ContainerName;
  /** Also drops the defaults that other callers rely on, and completes those callers. */
  require?: boolean;
  /** Makes singletons of the services that are shown to be stateless. */
  share?: boolean;
  /** A library builds the program's classes, so it is no surprise if there is no root to wire. */
  hasContainer?: boolean;
  /** Ids of the only classes to wire. */
  only?: ReadonlySet<string>;
  /** Ids of classes to leave as they are. */
  leftOut?: ReadonlySet<string>;
}

/** What the notes.ts of a framework exports, whose modules stand in for a container. */
interface NotesModule {
  notesOnWiring(graph: Graph, options: WireOptions): string[];
}

const targetNamed = (name: string): ContainerLibrary => TARGETS.find((target) => target.name === name) ?? plain;

function targetInUse(project: Project): ContainerLibrary {
  return TARGETS.find(({ packages: [library] }) => library !== undefined && isPackageUsed(project, library)) ?? plain;
}

/** A class's file that registers the class's own dependencies in the global container is no place for other services. */
function holdsOnlyOwnTokens({ modules }: Graph, { module, layout, registrations }: ContainerSource): boolean {
  const hasDecoratedClass = modules.get(module.path)?.classes.some(({ facts }) => facts.decorators.length > 0) === true;
  return (
    usesGlobalContainer(layout) &&
    hasDecoratedClass &&
    registrations.every(({ id }) => module.bindings.get(id)?.kind === 'constant')
  );
}

/** Whether wiring has anywhere to start. No lift changes the answer, so it can be had before one. */
export function hasRoots(graph: Graph, { require }: WireOptions): boolean {
  const { entryPoints, config } = graph.project;
  if (require === true || entryPoints.length > 0 || config.container !== undefined) return true;
  return findContainers(graph).length > 0;
}

/** Writes or extends the containers, points start-up code at them and drops the defaults that nobody needs. */
export function wireChange(graph: Graph, options: WireOptions = {}): Change {
  const { project } = graph;
  const { only } = options;
  const named = options.container ?? project.config.container?.target;
  const framework = frameworkWiring(project, named);
  if (framework) {
    const { notesOnWiring } = require(`./${framework.id}/notes`) as NotesModule;
    return { files: [], classes: [], notes: notesOnWiring(graph, options) };
  }
  const others = only ? graph.classes.map(({ id }) => id).filter((id) => !only.has(id)) : [];
  const context = new WiringContext(graph, {
    library: (named ? targetNamed(named) : targetInUse(project)).name,
    insistsOnLibrary: named !== undefined,
    hasContainer: options.hasContainer === true,
    require: options.require === true,
    share: options.share === true,
    leftOut: new Set([...(options.leftOut ?? []), ...others]),
  });
  const existing = vetContainers(
    graph,
    findContainers(graph).filter((it) => !holdsOnlyOwnTokens(graph, it)),
  );
  const plan = planWiring(context, existing);
  const files = new Rewrite(context, existing).of(plan);
  const changed = new Set(files.map(({ path }) => path));
  const classes = [...plan.classes].flatMap(([{ id, name, module }, paths]) => {
    const own = [...paths].filter((path) => changed.has(path)).sort();
    return own.length > 0 ? [{ id, name, file: module.path, files: own, liftedSites: 0 }] : [];
  });
  return { files, classes, notes: [...context.notes] };
}

/** Turns a wiring plan into the new text of each file. */
class Rewrite {
  private readonly edited = new Map<string, EditedFile>();
  private readonly texts = new Map<string, string>();

  constructor(
    private readonly context: WiringContext,
    private readonly existing: readonly ContainerSource[],
  ) {}

  of(plan: WiringPlan): FileChange[] {
    const { project } = this.context.graph;
    for (const { module, edits, anchor } of plan.callers) {
      const file = this.file(module.path);
      for (const edit of edits) file.write(edit);
      file.anchor = anchor;
    }
    // After the callers, as a default that stays may hold a call that was completed, and may move.
    for (const change of plan.constructors) dropDefaults(this.file(change.signature.module.path), change);
    for (const change of plan.imports) this.file(change.module.path).released.push(change);
    const exports = new Map<string, string[]>();
    for (const { file, exported } of plan.exports) if (file) append(exports, file, exported);
    for (const [path, names] of exports) {
      const file = this.file(path);
      file.add(addExports(file.module, file.dialect, [...new Set(names)]));
    }
    for (const container of plan.containers) this.write(container);
    for (const [path, file] of this.edited) if (!this.texts.has(path)) this.texts.set(path, file.finish().toString());
    return [...this.texts]
      .map(([path, after]) => ({ path, before: project.exists(path) ? project.read(path) : undefined, after }))
      .filter(({ before, after }) => before?.text !== after)
      .sort(byPath);
  }

  private file(path: string): EditedFile {
    const { graph } = this.context;
    return obtain(this.edited, path, () => new EditedFile(graph, parsedFile(graph.project, path)));
  }

  private write({ plan, additions, users }: PlannedContainer): void {
    const { graph, config, notes } = this.context;
    const { project } = graph;
    const { path } = plan;
    const { registrations, parameters, amendments, environments, loadsEnvFiles } = additions;
    const gainsNothing = [registrations, parameters, amendments, environments].every(({ length }) => length === 0);
    if (gainsNothing && !loadsEnvFiles && users.size === 0) return;
    const latest = targetNamed(plan.library);
    const target = latest.forVersion?.(featuresAt(project, path)) ?? latest;
    const source = this.existing.find(({ module }) => module.path === path);
    const roots = source ? [] : plan.needed().flatMap(({ signature }) => signature?.module ?? []);
    const projectTokens = source && target.projectTokens?.(graph, source);
    projectTokens?.add(this.file(projectTokens.path), [
      ...parameters.map(({ name }) => name),
      ...registrations.map(({ id }) => id),
    ]);
    const models = [...new Set([plan.model, ...roots.slice(0, 3)])];
    const written = writeContainer({
      projectTokens,
      path,
      target,
      source,
      additions,
      dialect: { ...dialectOf(project, plan.destination, models), typesResults: writesReturnTypesLike(graph, models) },
      exposesAll: config.public === 'all',
      hasUsers: users.size > 0,
      otherEdits: this.edited.get(path)?.finish().edits ?? [],
      fileOf: (binding) => fileImportedBy(project, path, binding),
    });
    this.texts.set(path, written.text);
    for (const [user, { sites, anchor }] of users) {
      const file = this.file(user);
      for (const group of groupBy(sites, ({ local }) => local).values()) askContainer(graph, file, group, written);
      file.anchor = anchor ?? file.anchor;
      if (sites.some(({ build }) => build))
        notes.add(`${user} loads the compiled copy of ${path}, so build before you start it.`);
    }
    const example = plan.isMain ? envExampleFor(project, path, environmentVariablesIn(config)) : undefined;
    if (example) this.texts.set(example.path, example.after);
    const missing = [...target.packages, ...(loadsEnvFiles ? [DOTENV] : [])].filter(
      (name) => !project.dependsOn(path, name),
    );
    if (missing.length > 0 && written.text !== source?.module.text)
      notes.add(`${path} needs \`npm install ${missing.join(' ')}\`.`);
  }
}
