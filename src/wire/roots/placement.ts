import { packagesOf, TARGET_ENTRIES } from '../../ecosystem/containers/list';
import { groupBy } from '../../project/helpers/collections';
import { Effect } from '../../graph/effects/effect';
import { configError } from '../config/class-lookup';
import { addConfiguredRoots } from './configured-roots';
import type { ContainerPlan } from '../container-plan';
import type { WiringContext } from '../context';
import { effectOf } from '../../source/node-effects';
import { anchorsFor, ImportPlan, type Applicant } from '../load-order/import-plan';
import type { ExistingContainer } from '../model';
import { draftRoots, importsUsedBy, type RefusedRoot } from './roots';
import { startupFiles, type StartupFile } from './start-up-files';
import { refusal, type Refusal } from '../refusals';
import { describeDouble, doublesInTheWay } from '../load-order/mocked-modules';
import { loadingOf } from '../load-order/loading';
import { ContainerChoice } from './container-choice';

const LIBRARIES = new Set(TARGET_ENTRIES.flatMap(packagesOf).map((name) => `:${name}`));

/** How far the search for a start-up file's container has got. */
interface PlacementState {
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
  private readonly choice: ContainerChoice;

  constructor(
    private readonly context: WiringContext,
    existing: readonly ExistingContainer[],
  ) {
    const choice = (this.choice = new ContainerChoice(context, existing));
    const acts = ({ module, ownCode }: ExistingContainer): boolean =>
      ownCode.some((code) => effectOf(context.graph, module, code) & ~Effect.reads);
    const acting = new Set(existing.filter(acts).map(({ module }) => module.path));
    const isWiring = (key: string): boolean => (choice.paths.has(key) && !acting.has(key)) || LIBRARIES.has(key);
    this.imports = new ImportPlan(context.graph, isWiring);
    this.plans = choice.plans;
    for (const plan of this.plans) this.imports.register(plan);
    for (const files of this.inGroups(startupFiles(context, choice.paths))) this.place(files);
    if (choice.misfit && !choice.paths.has(choice.configuredPath() ?? '')) throw configError('file', choice.misfit);
    addConfiguredRoots(context, choice);
  }

  /**
   * The handlers of a server are placed together, and any other file by itself. Handlers that load the same modules
   * with effects can share a container, so the commonest kind of them goes first.
   */
  private inGroups(files: readonly StartupFile[]): StartupFile[][] {
    const { hosted } = this.context.graph.project;
    const isHandler = ({ local, module }: StartupFile): boolean =>
      !local && hosted.get(module.path)?.server !== undefined;
    const groups = groupBy(files, (file) => (isHandler(file) && file.program) || file);
    return [...groups.values()].map((group) => {
      if (group.length === 1) return group;
      const kinds = groupBy(group, ({ module }) => this.imports.order.turnsOf(module.path));
      return [...kinds.values()].sort((a, b) => b.length - a.length).flat();
    });
  }

  private place(files: readonly StartupFile[]): void {
    const { graph, notes } = this.context;
    const group = files.flatMap((file): PlacementState[] => {
      const { path } = file.module;
      const double = doublesInTheWay(graph).get(path);
      if (double)
        notes.refuse(`${path} is not wired`, refusal('mocked', `a test loads it while ${describeDouble(double)}`));
      return double ? [] : [{ file, tried: new Set(), isPlaced: false, problems: [], refusal: refusal('no-place') }];
    });
    const hasContainer = ({ file }: PlacementState): boolean =>
      loadingOf(graph)
        .targetsOf(file.module.path)
        .some((target) => this.choice.paths.has(target));
    for (const first of group) {
      for (const plan of first.isPlaced ? [] : this.choice.choices(first.file, this.imports)) {
        if (first.tried.has(plan.path)) continue;
        const mayJoin = (it: PlacementState): boolean =>
          !it.isPlaced &&
          !it.tried.has(plan.path) &&
          this.choice.canUse(it.file, plan) &&
          (!hasContainer(it) || this.choice.importsIt(it.file, plan));
        this.offer(plan, [first, ...group.filter((it) => it !== first && mayJoin(it))]);
        if (first.isPlaced) break;
      }
      for (const [outcome, reason] of first.problems) notes.refuse(outcome, reason);
      if (first.refusal) notes.refuse(`${first.file.module.path} is not wired`, first.refusal);
    }
  }

  /** Has the container take over the roots of as many of these files as it can. */
  private offer(plan: ContainerPlan, group: readonly PlacementState[]): void {
    const isNew = !this.choice.paths.has(plan.path);
    const applicants = group.flatMap((pending) => {
      const { module, local } = pending.file;
      const { sites, problems } = draftRoots(this.context, plan, pending.file);
      pending.tried.add(plan.path);
      if (sites.length === 0) [pending.problems, pending.refusal] = [problems, undefined];
      const anchors = sites.length > 0 ? anchorsFor(module, sites.flatMap(importsUsedBy)) : undefined;
      return anchors ? { file: module.path, local, sites, anchors, problems, pending } : [];
    });
    // Most often all can, and halving finds the few that cannot.
    const admit = (some: readonly (Applicant & { problems: RefusedRoot[]; pending: PlacementState })[]): void => {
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
        [first.pending.problems, first.pending.refusal] = [[], difference];
      }
    };
    this.choice.paths.add(plan.path);
    admit(applicants);
    if (isNew && plan.sites.length > 0) this.plans.push(plan);
    else if (isNew) this.choice.paths.delete(plan.path);
  }
}
