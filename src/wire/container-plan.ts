import { TARGET_ENTRIES } from '../ecosystem/containers/list';
import type * as t from '@babel/types';
import type { KnownClass } from '../graph/types';
import { reachable } from '../project/helpers/collections';
import { matchGlobs } from '../project/globs';
import { configError } from './config/class-lookup';
import { importsInCode, newExpression, verbatim, withParameterValues, type Code } from './code/code';
import type { ImportReference } from '../source/imports/import-statements';
import { ConfiguredArguments } from './config/configured-arguments';
import { ConfiguredServices } from './config/configured-services';
import type { Launch } from './roots/launchers';
import type { WiringContext } from './context';
import { wrappersOf, draftWrapper } from './config/decoration';
import type { Destination } from '../source/dialect';
import type { DraftRegistration } from './registrations/draft';
import { RegistrationDrafter } from './registrations/drafter';
import { fillDependencies, type DependencyRules } from './registrations/fill-dependencies';
import { draftInPlace } from './defaults/in-place';
import { recipeCode, type ExistingContainer, type ExistingRegistration } from './model';
import type { ConstructorSlot } from './defaults/signature';
import { namesBoundAlong } from '../source/scope';
import type { SourceModule } from '../source/source-module';
import { firstName, pathTo, walk } from '../source/tree';
import { isEditable } from '../graph/modules';
import { startOf } from '../project/syntax';
import { classBuiltAt, idOfClass } from './known-classes';
import { unlessRefused, type Refusal } from './refusals';

/** A `new` in start-up code that the container takes over, or supplies with arguments if its draft is in place. */
export interface RootSite extends Launch {
  module: SourceModule;
  node: t.NewExpression;
  draft: DraftRegistration;
  /** The arguments that it still passes. */
  open: t.Node[];
}

/** A `new` in a registration that is in the file already. */
export interface Revision {
  registration: ExistingRegistration;
  module: SourceModule;
  node: t.NewExpression;
  draft: DraftRegistration;
}

/** Stands for the text of an existing registration while it is being wrapped. */
export const WRAPPED: Code = [verbatim('')];

/** Everything that one container is to build. */
export class ContainerPlan {
  readonly drafter: RegistrationDrafter;
  readonly services: ConfiguredServices;
  readonly arguments: ConfiguredArguments;
  readonly sites: RootSite[] = [];
  readonly revisions: Revision[] = [];
  /** Services that the config asks for, whether or not anything uses them. */
  readonly configured: DraftRegistration[] = [];
  /** Why a default stays where it is. */
  readonly refusals = new Map<ConstructorSlot, Refusal>();
  /** It holds what the config declares for no container in particular. */
  isMain = false;
  private settled = 0;

  constructor(
    private readonly context: WiringContext,
    readonly destination: Destination,
    /** The file whose style it follows. */
    readonly model: SourceModule,
    readonly existing?: ExistingContainer,
  ) {
    const awaitsServices = TARGET_ENTRIES.some(({ id, awaitsInstances }) => id === this.library && awaitsInstances);
    this.drafter = new RegistrationDrafter(context.graph, destination, awaitsServices);
    this.services = new ConfiguredServices(context, this.drafter, existing);
    this.arguments = new ConfiguredArguments(context, this.services);
    if (existing) this.revise(existing);
  }

  get path(): string {
    return this.destination.path;
  }

  get library(): string {
    return this.existing?.library ?? this.context.options.library;
  }

  /** Gives every draft its dependencies, including the drafts that are added on the way. */
  settle(): void {
    const { pending } = this.drafter;
    do {
      for (let draft = pending[this.settled]; draft; draft = pending[++this.settled]) {
        if (draft.isWrapper) continue;
        this.fill(draft);
        if (!draft.isInPlace) this.decorate(draft, draft.fixedId);
      }
    } while (this.services.resolveNext());
  }

  /** The drafts that these sites need; by default, all that the container does. */
  needed(sites?: readonly RootSite[]): DraftRegistration[] {
    const roots = (sites ?? [...this.revisions, ...this.sites]).map(({ draft }) => draft);
    return [...reachable(sites ? roots : [...roots, ...this.configured], (draft) => this.usedBy(draft))];
  }

  usedBy(draft: DraftRegistration): DraftRegistration[] {
    return [...this.drafter.draftsIn(recipeCode(draft)), ...draft.wrappers];
  }

  /** What it imports at run time for those drafts. */
  imports(sites?: readonly RootSite[]): ImportReference[] {
    const references = this.needed(sites).flatMap((draft) => importsInCode(withParameterValues(recipeCode(draft))));
    return references.filter(({ typeOnly }) => !typeOnly);
  }

  private fill(draft: DraftRegistration): void {
    const { leftOut } = this.context.options;
    const isLeftOut = draft.target !== undefined && leftOut.has(idOfClass(draft.target));
    const rules: DependencyRules = {
      wants: ({ signature }) => !isLeftOut && !leftOut.has(signature.owner.id),
      configured: (slot) => (isLeftOut && !draft.autowires ? undefined : this.arguments.of(draft, slot)),
      refused: (slot, reason) => this.refusals.set(slot, reason),
    };
    this.arguments.prepare(draft);
    fillDependencies(this.drafter, draft, rules);
  }

  private decorate(draft: DraftRegistration, id: string | undefined, present: readonly unknown[] = []): void {
    const { target } = draft;
    if (!target || this.context.options.leftOut.has(idOfClass(target))) return;
    for (const decorator of wrappersOf(this.context, target, id).filter(([wrapper]) => !present.includes(wrapper))) {
      const code = draft.isInPlace ? WRAPPED : draft.value;
      const wrapper = draftWrapper(this.context, this.services, decorator, { target, code });
      this.fill(wrapper);
      if (wrapper.locals.length > 0) {
        throw configError(
          `services.${decorator[1]}.decorates`,
          'a default of the wrapper uses another of its arguments; give it under `arguments`',
        );
      }
      draft.wrappers.push(wrapper);
      if (!draft.isInPlace) [draft.value, draft.type] = [newExpression(wrapper.callee, wrapper.args), wrapper.type];
    }
  }

  /** A class may have gained dependencies, or a decorator, since its registration was written. */
  private revise({ module, registrations, parameters }: ExistingContainer): void {
    const { graph, config } = this.context;
    const isAutowired = matchGlobs(config.autowire ?? []);
    const ids = new Set([...registrations.map(({ id }) => id), ...parameters.map(({ name }) => name)]);
    for (const registration of registrations) {
      const built: KnownClass[] = [];
      registration.built = built;
      if (!registration.result) continue;
      walk(registration.result, (node) => {
        if (node.type !== 'NewExpression') return;
        const target = classBuiltAt(graph, module.path, startOf(node));
        if (!target) return;
        const isService =
          node === registration.result ||
          (built.length > 0 && wrappersOf(this.context, target, registration.id).length > 0);
        if (isService) built.unshift(target);
        // Importing the dependencies of a class that is loaded on demand would load them at once.
        const isLoaded =
          module.bindings.has(firstName(node.callee)) &&
          !namesBoundAlong(pathTo(module.program, startOf(node))).has(firstName(node.callee));
        if (!isEditable(graph, module.path) || registration.isSealed || !isLoaded) return;
        const draft = unlessRefused(() => draftInPlace(this.drafter, module, node, target, ids));
        if (!draft) return;
        draft.autowires = target.kind === 'class' && isAutowired(target.module.path);
        this.revisions.push({ registration, module, node, draft });
      });
    }
    for (const { registration, draft } of this.revisions) {
      if (draft.target === registration.built?.[0]) this.decorate(draft, registration.id, registration.built);
    }
    this.settle();
  }
}
