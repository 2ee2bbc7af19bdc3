import { packagesOf, TARGET_ENTRIES } from '../../ecosystem/containers/list';
import type * as t from '@babel/types';
import { isTypeScript } from '../../facts/parse';
import { Effect } from '../../graph/effects/effect';
import { matchGlobs } from '../../project/globs';
import { configError, keysOf } from '../config/class-lookup';
import { isWithin } from '../../project/paths';
import { containerPaths, folderOf } from './container-paths';
import { ContainerPlan, type RootSite } from '../container-plan';
import type { WiringContext } from '../context';
import { destinationLike, syntaxOf } from '../../source/dialect';
import { effectOf } from '../code/effects';
import { standInDependencies } from '../config/environments';
import { anchorsFor, ImportPlan } from '../load-order/import-plan';
import type { ExistingContainer } from '../model';
import { draftRoots, startupFiles, type StartupFile } from './roots';
import type { SourceModule } from '../../source/source-module';
import { isVariable, walk } from '../../source/tree';
import { judgeOf } from '../../lift/classify/judge';
import type { ClassNode } from '../../graph/types';
import { describeDouble } from '../load-order/mocked-modules';

const LIBRARIES = new Set(TARGET_ENTRIES.flatMap(packagesOf).map((name) => `:${name}`));

/** Gives each start-up file the first container that it can use without loading anything at another time. */
export class Placement {
  readonly plans: ContainerPlan[];
  readonly imports: ImportPlan;
  private readonly paths: Set<string>;
  private misfit: string | undefined;

  constructor(
    private readonly context: WiringContext,
    existing: readonly ExistingContainer[],
  ) {
    this.paths = new Set(existing.map(({ module }) => module.path));
    const acts = ({ module, ownCode }: ExistingContainer): boolean =>
      ownCode.some((code) => effectOf(context.knowledge, module, code) & ~Effect.reads);
    const acting = new Set(existing.filter(acts).map(({ module }) => module.path));
    const isWiring = (key: string): boolean => (this.paths.has(key) && !acting.has(key)) || LIBRARIES.has(key);
    this.imports = new ImportPlan(context.knowledge, isWiring);
    this.plans = existing.map((container) => this.planLike(container.module, container.module.path, container));
    for (const plan of this.plans) this.imports.register(plan);
    for (const file of startupFiles(context, this.paths)) this.place(file);
    if (this.misfit && !this.paths.has(this.configuredPath()!)) throw configError('file', this.misfit);
    this.addConfigured();
  }

  private planLike(
    model: SourceModule,
    path: string,
    existing?: ExistingContainer,
    others: readonly ClassNode[] = [],
  ): ContainerPlan {
    const { project, graph } = this.context.knowledge;
    const es5 = [graph.modules.get(model.path)!, ...others.map(({ module }) => module)].every(
      ({ facts }) => facts.syntax === 'es5',
    );
    return new ContainerPlan(this.context, destinationLike(project, model, path, es5), model, existing);
  }

  private configuredPath(): string | undefined {
    const { config, knowledge } = this.context;
    const path = config.file?.replace(/^\.\//, '');
    if (path === undefined || this.plans.some((plan) => plan.path === path)) return path;
    if (!/\.[cm]?[jt]s$/.test(path) || /^(\/|\w:)|(^|\/)\.\.\//.test(path)) {
      throw configError('file', `"${path}" must be a JavaScript or TypeScript file in the project`);
    }
    if (knowledge.project.exists(path))
      throw configError('file', `${path} exists, and creates no container that unnew can extend`);
    return path;
  }

  private *choices({ module, candidates, program, isClassFile }: StartupFile): Generator<ContainerPlan> {
    const { knowledge, options } = this.context;
    const { project, loading } = knowledge;
    const targets = candidates.map(({ target }) => target);
    const rootFile = targets[0]!.module.path;
    const isAlike = module.typescript || syntaxOf(project, knowledge.module(rootFile)) === syntaxOf(project, module);
    const model = isAlike ? module : knowledge.module(rootFile);
    const configured = this.configuredPath();
    const isImported = ({ path }: ContainerPlan): boolean =>
      loading.loadsOf(module.path).some(({ target }) => target === path);
    const canUse = (plan: ContainerPlan): boolean =>
      project.settingsOf(plan.path).packageDirectory === project.settingsOf(module.path).packageDirectory &&
      plan.destination.typescript === module.typescript &&
      (plan.destination.syntax === 'commonjs' || syntaxOf(project, module) === 'esm') &&
      (plan.existing
        ? plan.existing.takesRoots && knowledge.isEditable(plan.path)
        : !project.settingsOf(plan.path).unlisted) &&
      (!options.insistsOnLibrary || plan.library === options.library || isImported(plan));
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
      [module.path, rootFile].some((file) => isWithin(folderOf(path), file));
    yield* known.filter(isNear);
    // One exported instance is not worth a second container.
    if (isClassFile && known.some(isNear)) return;
    yield* fresh(containerPaths(project, module.path, model.path, rootFile, program)).slice(0, 1);
    yield* known.filter((plan) => !isNear(plan));
  }

  /** The config may name a file that Node or the compiler would read as another kind of module. */
  private suitsItsPath({ path, model }: ContainerPlan): boolean {
    const { project } = this.context.knowledge;
    const [own, wanted] = [path, model.path].map(
      (file) => `${isTypeScript(file)} ${project.settingsOf(file).moduleFormat}`,
    );
    if (own !== wanted) this.misfit = `${path} would be another kind of module than ${model.path}`;
    return own === wanted;
  }

  private place(file: StartupFile): void {
    const { knowledge, notes } = this.context;
    const { path } = file.module;
    const double = knowledge.mocked.obstacleIn(path);
    if (double) {
      notes.add(`${path} is not wired, because a test loads it while ${describeDouble(double)}.`);
      return;
    }
    let reasons = [
      `${path} is not wired, because there is no place for a container that it could import; set container.file.`,
    ];
    for (const plan of this.choices(file)) {
      const { sites, problems } = draftRoots(this.context, plan, file);
      reasons = problems;
      if (sites.length === 0) continue;
      const isNew = !this.paths.has(plan.path);
      this.paths.add(plan.path);
      const difference = this.imports.admit(plan, sites, anchorsFor(file.module, sites.flatMap(importsBehind)));
      if (difference) {
        if (isNew) this.paths.delete(plan.path);
        reasons = [`${path} is not wired, because ${difference}.`];
        continue;
      }
      plan.sites.push(...sites);
      if (isNew) this.plans.push(plan);
      break;
    }
    for (const reason of reasons) notes.add(reason);
  }

  /** Registers what the config names or autowires, in the main container. */
  private addConfigured(): void {
    const { config, knowledge, lookup, options } = this.context;
    const { graph, project } = knowledge;
    const settings = Object.entries(config.services ?? {}).filter(([, { decorates }]) => decorates === undefined);
    const named = settings.filter(([, it]) => it.class !== undefined).map(([id]) => id);
    const isAutowired = matchGlobs(config.autowire ?? []);
    const published = settings.flatMap(([key, it]) => (it.public && !it.class ? lookup.all(key) : []));
    const isService = (node: ClassNode): boolean =>
      isAutowired(node.module.path) &&
      node.module.file.role === 'source' &&
      !node.facts.abstract &&
      !node.facts.local &&
      judgeOf(graph).isService(node);
    const fakes = new Set(
      Object.values(config.environments ?? {}).flatMap(({ services }) => Object.values(services ?? {})),
    );
    const autowired = graph.classes.filter((node) => isService(node) && !keysOf(node).some((key) => fakes.has(key)));
    const classes = [...new Set([...autowired, ...published])].filter(({ id }) => !options.leftOut.has(id));

    const configured = this.configuredPath();
    let main =
      this.plans.find(({ path }) => path === configured) ??
      this.plans.find(({ sites }) => sites.length > 0) ??
      this.plans[0];
    const [first] = [...classes, ...named.flatMap((id) => lookup.all(config.services![id]!.class!))];
    if (!main && first) {
      const { path } = first.module;
      const target = configured ?? containerPaths(project, project.entryPoints[0] ?? 'index', path, path)[0];
      if (target === undefined) throw configError('file', 'there is no obvious place for the container; name one');
      this.plans.push((main = this.planLike(knowledge.module(path), target)));
    }
    if (!main || (main.existing && !knowledge.isEditable(main.path))) return;
    const { services } = main;
    main.isMain = true;
    main.configured.push(
      ...named.map((id) => services.named(id)),
      ...classes.filter((node) => !services.isDecorator(node)).map((node) => services.ofClass(node, 'autowire')),
    );
    main.settle();
    for (const plan of this.plans.filter(({ path, existing }) => !existing || knowledge.isEditable(path))) {
      plan.configured.push(...standInDependencies(this.context, plan), ...plan.services.existingLists());
      plan.settle();
    }
  }
}

/** The import statements that a site, or the defaults that it stands for, draws on. */
function importsBehind({ module, node, draft, open }: RootSite): t.Statement[] {
  const statements: t.Statement[] = [];
  for (const root of draft.isInPlace ? [...draft.taken].flatMap(({ fallback }) => fallback ?? []) : [node]) {
    walk(root, (inner, parent) => {
      const binding = isVariable(inner, parent) ? module.bindings.get(inner.name) : undefined;
      if (binding?.kind === 'import') statements.push(binding.statement);
      return !open.includes(inner);
    });
  }
  return statements;
}
