import { packagesOf, TARGET_ENTRIES } from '../../ecosystem/containers/list';
import { isTypeScript } from '../../project/discovery/file-kinds';
import { append } from '../../project/helpers/collections';
import { Effect } from '../../graph/effects/effect';
import { configError } from '../config/class-lookup';
import { isWithin, joinPath } from '../../project/paths';
import { isBuiltBy } from './compiled-copy';
import { configuredRoots } from './configured-roots';
import { ContainerPlaces, folderOf } from './container-paths';
import { importsBehind } from './imports-behind';
import { ContainerPlan } from '../container-plan';
import type { WiringContext } from '../context';
import { destinationLike, syntaxOf } from '../../source/dialect';
import { effectOf } from '../../source/node-effects';
import { standInDependencies } from '../config/environments';
import { anchorsFor, ImportPlan, type Applicant } from '../load-order/import-plan';
import type { ExistingContainer } from '../model';
import { draftRoots, type RefusedRoot } from './roots';
import { handlesRequests, startupFiles, type Program, type StartupFile } from './start-up-files';
import { refusalOf } from '../load-order/load-order';
import { refusal, type Refusal } from '../refusals';
import type { SourceModule } from '../../source/source-module';
import type { ClassNode } from '../../graph/types';
import { describeDouble, mockedModulesOf } from '../load-order/mocked-modules';
import { parsedFile } from '../../source/parsed-files';
import { loadingOf } from '../load-order/loading';
import { isEditable, moduleAt } from '../../graph/modules';

const LIBRARIES = new Set(TARGET_ENTRIES.flatMap(packagesOf).map((name) => `:${name}`));

/** A start-up file on its way to a container. */
interface Pending {
  file: StartupFile;
  tried: Set<string>;
  isPlaced: boolean;
  /** What to tell the user, from the container that came closest. */
  problems: RefusedRoot[];
  refusal: Refusal | undefined;
}

/** Gives each start-up file the first container that it can use without loading anything at another time. */
export class Placement {
  readonly plans: ContainerPlan[];
  readonly imports: ImportPlan;
  private readonly paths: Set<string>;
  private readonly places: ContainerPlaces;
  private misfit: string | undefined;

  constructor(
    private readonly context: WiringContext,
    existing: readonly ExistingContainer[],
  ) {
    this.places = new ContainerPlaces(context.graph.project);
    this.paths = new Set(existing.map(({ module }) => module.path));
    const acts = ({ module, ownCode }: ExistingContainer): boolean =>
      ownCode.some((code) => effectOf(context.graph, module, code) & ~Effect.reads);
    const acting = new Set(existing.filter(acts).map(({ module }) => module.path));
    const isWiring = (key: string): boolean => (this.paths.has(key) && !acting.has(key)) || LIBRARIES.has(key);
    this.imports = new ImportPlan(context.graph, isWiring);
    this.plans = existing.map((container) => this.planLike(container.module, container.module.path, container));
    for (const plan of this.plans) this.imports.register(plan);
    for (const files of this.inGroups(startupFiles(context, this.paths))) this.place(files);
    if (this.misfit && !this.paths.has(this.configuredPath() ?? '')) throw configError('file', this.misfit);
    this.addConfigured();
  }

  private planLike(
    model: SourceModule,
    path: string,
    existing?: ExistingContainer,
    others: readonly ClassNode[] = [],
  ): ContainerPlan {
    const { graph } = this.context;
    const { project } = graph;
    const es5 = [moduleAt(graph, model.path), ...others.map(({ module }) => module)].every(
      ({ facts }) => facts.syntax === 'es5',
    );
    return new ContainerPlan(this.context, destinationLike(project, model, path, es5), model, existing);
  }

  private configuredPath(): string | undefined {
    const { config, graph } = this.context;
    const path = config.file?.replace(/^\.\//, '');
    if (path === undefined || this.plans.some((plan) => plan.path === path)) return path;
    if (!/\.[cm]?[jt]s$/.test(path) || /^(\/|\w:)|(^|\/)\.\.\//.test(path)) {
      throw configError('file', `"${path}" must be a JavaScript or TypeScript file in the project`);
    }
    if (graph.project.exists(path))
      throw configError('file', `${path} exists, and creates no container that unnew can extend`);
    return path;
  }

  private importsIt({ module, local }: StartupFile, { path }: ContainerPlan): boolean {
    return (
      !local &&
      loadingOf(this.context.graph)
        .loadsOf(module.path)
        .some(({ target }) => target === path)
    );
  }

  private canUse(file: StartupFile, plan: ContainerPlan): boolean {
    const { graph, options } = this.context;
    const { project } = graph;
    const { module, build, local, candidates } = file;
    const settings = project.settingsOf(plan.path);
    const classSettings = candidates[0]?.target.module.settings;
    const isLoadable = build
      ? isBuiltBy(project, build, plan.path) && settings.moduleFormat === classSettings?.moduleFormat
      : plan.destination.typescript === module.typescript &&
        (plan.destination.syntax === 'commonjs' ||
          syntaxOf(project, module) === 'esm' ||
          local?.declaration.via === 'import');
    return (
      settings.packageDirectory === project.settingsOf(module.path).packageDirectory &&
      isLoadable &&
      (plan.existing
        ? plan.existing.takesRoots && isEditable(graph, plan.path)
        : !project.settingsOf(plan.path).unlisted) &&
      (!options.insistsOnLibrary || plan.library === options.library || this.importsIt(file, plan))
    );
  }

  /** Spares drafting for the container of another program, of which there may be hundreds. */
  private loadsForeignModules(plan: ContainerPlan, { program }: StartupFile): boolean {
    return !plan.existing && !!program && this.imports.modulesOf(plan).some((key) => !program.modules.has(key));
  }

  private *choices(file: StartupFile): Generator<ContainerPlan> {
    const { module, candidates, program, isClassFile, build } = file;
    const { graph } = this.context;
    const { project } = graph;
    const targets = candidates.map(({ target }) => target);
    const rootFile = (targets[0]?.module ?? module).path;
    const isAlike =
      module.typescript || syntaxOf(project, parsedFile(graph.project, rootFile)) === syntaxOf(project, module);
    const model = isAlike && !build ? module : parsedFile(graph.project, rootFile);
    const configured = this.configuredPath();
    const isImported = (plan: ContainerPlan): boolean => this.importsIt(file, plan);
    const canUse = (plan: ContainerPlan): boolean => !this.loadsForeignModules(plan, file) && this.canUse(file, plan);
    const rank = (plan: ContainerPlan): number => (isImported(plan) ? 0 : plan.path === configured ? 1 : 2);
    const known = this.plans.filter(canUse).sort((a, b) => rank(a) - rank(b));
    const fresh = (paths: (string | undefined)[]): ContainerPlan[] =>
      paths
        .flatMap((path) =>
          path === undefined || this.paths.has(path) ? [] : [this.planLike(model, path, undefined, targets)],
        )
        .filter(canUse);
    yield* known.filter(isImported);
    if (known.some(isImported)) return;
    yield* fresh([configured]).filter((plan) => this.suitsItsPath(plan));
    // A new container in some other part of the project is the last resort, as it would tie the two parts together.
    const isNear = ({ existing, path }: ContainerPlan): boolean =>
      existing !== undefined ||
      path === configured ||
      [module.path, rootFile].some((it) => isWithin(folderOf(path), it));
    yield* known.filter(isNear);
    // One exported instance is not worth a second container.
    if (isClassFile && known.some(isNear)) return;
    const start = build ? joinPath(build.sources, 'index') : program?.entry;
    const isInHandlers = candidates.every(({ path }) => path.some(handlesRequests));
    const paths = this.places.pathsFor(module.path, model.path, rootFile, start, isInHandlers);
    yield* fresh(paths.filter((it) => !this.paths.has(it)).slice(0, 1));
    yield* known.filter((plan) => !isNear(plan));
  }

  /** The config may name a file that Node or the compiler would read as another kind of module. */
  private suitsItsPath({ path, model }: ContainerPlan): boolean {
    const { project } = this.context.graph;
    const [own, wanted] = [path, model.path].map(
      (file) => `${isTypeScript(file)} ${project.settingsOf(file).moduleFormat}`,
    );
    if (own !== wanted) this.misfit = `${path} would be another kind of module than ${model.path}`;
    return own === wanted;
  }

  /**
   * The handlers of a server are placed together, and any other file by itself. Handlers that load the same modules
   * with effects can share a container, so the commonest kind of them goes first.
   */
  private inGroups(files: readonly StartupFile[]): StartupFile[][] {
    const { hosted } = this.context.graph.project;
    const groups = new Map<Program | StartupFile, StartupFile[]>();
    for (const file of files) {
      const isHandler = !file.local && hosted.get(file.module.path)?.server !== undefined;
      append(groups, (isHandler && file.program) || file, file);
    }
    return [...groups.values()].map((group) => {
      if (group.length === 1) return group;
      const kinds = new Map<string, StartupFile[]>();
      for (const file of group) append(kinds, this.imports.order.turnsOf(file.module.path), file);
      return [...kinds.values()].sort((a, b) => b.length - a.length).flat();
    });
  }

  private place(files: readonly StartupFile[]): void {
    const { graph, notes } = this.context;
    const group = files.flatMap((file): Pending[] => {
      const { path } = file.module;
      const double = mockedModulesOf(graph).obstacleIn(path);
      if (double)
        notes.refuse(`${path} is not wired`, refusal('mocked', `a test loads it while ${describeDouble(double)}`));
      return double ? [] : [{ file, tried: new Set(), isPlaced: false, problems: [], refusal: refusal('no-place') }];
    });
    const hasContainer = ({ file }: Pending): boolean =>
      loadingOf(graph)
        .loadsOf(file.module.path)
        .some(({ target }) => this.paths.has(target));
    for (const first of group) {
      for (const plan of first.isPlaced ? [] : this.choices(first.file)) {
        if (first.tried.has(plan.path)) continue;
        const mayJoin = (it: Pending): boolean =>
          !it.isPlaced &&
          !it.tried.has(plan.path) &&
          this.canUse(it.file, plan) &&
          (!hasContainer(it) || this.importsIt(it.file, plan));
        this.offer(plan, [first, ...group.filter((it) => it !== first && mayJoin(it))]);
        if (first.isPlaced) break;
      }
      for (const [outcome, reason] of first.problems) notes.refuse(outcome, reason);
      if (first.refusal) notes.refuse(`${first.file.module.path} is not wired`, first.refusal);
    }
  }

  /** Has the container take over the roots of as many of these files as it can. */
  private offer(plan: ContainerPlan, group: readonly Pending[]): void {
    const isNew = !this.paths.has(plan.path);
    const applicants = group.flatMap((pending) => {
      const { module, local } = pending.file;
      const { sites, problems } = draftRoots(this.context, plan, pending.file);
      pending.tried.add(plan.path);
      if (sites.length === 0) [pending.problems, pending.refusal] = [problems, undefined];
      const anchors = sites.length > 0 ? anchorsFor(module, sites.flatMap(importsBehind)) : undefined;
      return anchors ? { file: module.path, local, sites, anchors, problems, pending } : [];
    });
    // Most often all can, and halving finds the few that cannot.
    const admit = (some: readonly (Applicant & { problems: RefusedRoot[]; pending: Pending })[]): void => {
      const [first, second] = some;
      if (!first) return;
      const difference = this.imports.admit(plan, some);
      if (!difference) {
        for (const { sites, problems, pending } of some) {
          plan.sites.push(...sites);
          [pending.isPlaced, pending.problems, pending.refusal] = [true, problems, undefined];
        }
      } else if (second) {
        admit(some.slice(0, some.length >> 1));
        admit(some.slice(some.length >> 1));
      } else if (plan.sites.length === 0 || first.pending.tried.size === 1 || !first.pending.refusal) {
        [first.pending.problems, first.pending.refusal] = [[], refusalOf(difference)];
      }
    };
    this.paths.add(plan.path);
    admit(applicants);
    if (isNew && plan.sites.length > 0) this.plans.push(plan);
    else if (isNew) this.paths.delete(plan.path);
  }

  /** Registers what the config names or autowires, in the main container. */
  private addConfigured(): void {
    const { config, graph, lookup } = this.context;
    const { project } = graph;
    const { named, classes } = configuredRoots(this.context);
    const configured = this.configuredPath();
    let main =
      this.plans.find(({ path }) => path === configured) ??
      this.plans.find(({ sites }) => sites.length > 0) ??
      this.plans[0];
    const [first] = [...classes, ...named.flatMap((id) => lookup.all(config.services?.[id]?.class ?? id))];
    if (!main && first) {
      const { path } = first.module;
      const target = configured ?? this.places.pathsFor(project.entryPoints[0] ?? 'index', path, path)[0];
      if (target === undefined) throw configError('file', 'there is no obvious place for the container; name one');
      this.plans.push((main = this.planLike(parsedFile(graph.project, path), target)));
    }
    if (!main || (main.existing && !isEditable(graph, main.path))) return;
    const { services } = main;
    main.isMain = true;
    main.configured.push(
      ...named.map((id) => services.named(id)),
      ...classes.filter((node) => !services.isDecorator(node)).map((node) => services.ofClass(node, 'autowire')),
    );
    main.settle();
    for (const plan of this.plans.filter(({ path, existing }) => !existing || isEditable(graph, path))) {
      plan.configured.push(...standInDependencies(this.context, plan), ...plan.services.existingLists());
      plan.settle();
    }
  }
}
