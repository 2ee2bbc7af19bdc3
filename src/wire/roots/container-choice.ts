import { isTypeScript } from '../../project/discovery/file-kinds';
import { isWithin, joinPath, parentOf } from '../../project/paths';
import { parsedFile } from '../../source/parsed-files';
import type { ImportPlan } from '../load-order/import-plan';
import { isBuiltBy } from './compiled-copy';
import { loadingOf } from '../load-order/loading';
import { handlesRequests, type StartupFile } from './start-up-files';
import { configError } from '../config/class-lookup';
import { destinationLike, syntaxOf } from '../../source/dialect';
import { isEditable, moduleAt } from '../../graph/modules';
import type { ClassNode } from '../../graph/types';
import type { SourceModule } from '../../source/source-module';
import type { ExistingContainer } from '../model';
import type { WiringContext } from '../context';
import { ContainerPlaces } from './container-paths';
import { ContainerPlan } from '../container-plan';

/** The containers of one run, and which of them, or which new ones, a start-up file could use. */
export class ContainerChoice {
  readonly plans: ContainerPlan[];
  /** Those of `plans`, and that of a new container while it is being tried. */
  readonly paths: Set<string>;
  readonly places: ContainerPlaces;
  /** Why the file that the config names could not be used. */
  misfit: string | undefined;

  constructor(
    private readonly context: WiringContext,
    existing: readonly ExistingContainer[],
  ) {
    this.places = new ContainerPlaces(context.graph.project);
    this.paths = new Set(existing.map(({ module }) => module.path));
    this.plans = existing.map((container) => this.planLike(container.module, container.module.path, container));
  }

  planLike(
    model: SourceModule,
    path: string,
    existing?: ExistingContainer,
    others: readonly ClassNode[] = [],
  ): ContainerPlan {
    const { graph } = this.context;
    const es5 = [moduleAt(graph, model.path), ...others.map(({ module }) => module)].every(
      ({ facts }) => facts.syntax === 'es5',
    );
    return new ContainerPlan(this.context, destinationLike(graph.project, model, path, es5), model, existing);
  }

  configuredPath(): string | undefined {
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

  importsIt({ module, local }: StartupFile, { path }: ContainerPlan): boolean {
    return !local && loadingOf(this.context.graph).targetsOf(module.path).includes(path);
  }

  canUse(file: StartupFile, plan: ContainerPlan): boolean {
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
  private loadsForeignModules(plan: ContainerPlan, { program }: StartupFile, imports: ImportPlan): boolean {
    return !plan.existing && !!program && imports.modulesOf(plan).some((key) => !program.modules.has(key));
  }

  /** Best first. */
  *choices(file: StartupFile, imports: ImportPlan): Generator<ContainerPlan> {
    const { module, candidates, program, isClassFile, build } = file;
    const { project } = this.context.graph;
    const targets = candidates.map(({ target }) => target);
    const rootFile = (targets[0]?.module ?? module).path;
    const isAlike = module.typescript || syntaxOf(project, parsedFile(project, rootFile)) === syntaxOf(project, module);
    const model = isAlike && !build ? module : parsedFile(project, rootFile);
    const configured = this.configuredPath();
    const isImported = (plan: ContainerPlan): boolean => this.importsIt(file, plan);
    const canUse = (plan: ContainerPlan): boolean =>
      !this.loadsForeignModules(plan, file, imports) && this.canUse(file, plan);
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
      [module.path, rootFile].some((it) => isWithin(parentOf(path), it));
    yield* known.filter(isNear);
    // A file that only builds its own class is not worth a second container.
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
}
