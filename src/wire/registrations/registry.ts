import { append, components } from '../../project/helpers/collections';
import { configError } from '../config/class-lookup';
import { codeFingerprint, mapParts, partsOf, type Code } from '../code/code';
import type { ContainerPlan } from '../container-plan';
import type { WiringContext } from '../context';
import { freeName, lowerFirst, upperFirst } from '../../source/names';
import type { DraftRegistration } from './draft';
import { recipeCode, type ContainerParameter, type ExistingRegistration, type Recipe } from '../model';
import { nameDrafts } from './naming';

export function mapRecipe(recipe: Recipe, map: (code: Code) => Code): Recipe {
  return {
    runtimeArguments: recipe.runtimeArguments.map((it) => ({ ...it, fallback: it.fallback && map(it.fallback) })),
    locals: recipe.locals.map((it) => ({ ...it, value: map(it.value) })),
    value: map(recipe.value),
  };
}

/** Merges the drafts that build the same thing, with each other and with what the container has, and names the rest. */
export class Registry {
  /** The drafts that become registrations, dependencies first. */
  readonly added: DraftRegistration[] = [];
  readonly parameters = new Map<string, ContainerParameter>();
  /** The drafts that each registration stands for, by its id. */
  readonly merged = new Map<string, DraftRegistration[]>();
  /** From a draft's id to the one it was merged into, and from that to its name. */
  private readonly renamed = new Map<string, string>();
  private readonly taken: Set<string>;
  private readonly byKey = new Map<string, string>();
  private readonly existing: Map<string, ExistingRegistration>;
  private readonly generated = new Map<Code, string>();

  constructor(
    private readonly context: WiringContext,
    private readonly plan: ContainerPlan,
  ) {
    const { registrations = [], parameters = [], claimedIds = [] } = plan.existing ?? {};
    this.existing = new Map(registrations.map((it) => [it.id, it]));
    this.taken = new Set([...this.existing.keys(), ...claimedIds, ...parameters.map(({ name }) => name)]);
    const clash = plan.services.parameters.names().find((name) => this.existing.has(name));
    if (clash) throw configError(`parameters.${clash}`, `${plan.path} has a service of that name`);
    const needed = plan.needed();
    const revised = new Map(
      plan.revisions
        .filter(({ node, registration }) => node === registration.result)
        .map((it) => [it.draft, it.registration]),
    );
    const isRevised = new Set(
      [...revised].flatMap(([draft, registration]) => (draft.taken.size > 0 ? [registration] : [])),
    );
    for (const registration of registrations) if (!isRevised.has(registration)) this.offer(registration, registration);
    for (const component of components(needed, (draft) => plan.usedBy(draft))) {
      this.rejectCycle(component);
      for (const draft of component) {
        const registration = revised.get(draft);
        if (registration && isRevised.has(registration)) this.offer(registration, completed(registration, draft));
        else if (!draft.isInPlace && !draft.isWrapper) this.merge(draft, component.length > 1);
      }
    }
    const reserved = new Set([...this.taken, ...plan.services.parameters.names()]);
    for (const [draft, id] of nameDrafts(this.added, reserved, plan.library !== 'plain')) {
      this.renamed.set(draft.id, id);
      this.taken.add(id);
    }
    for (const draft of needed)
      if (draft.target && !draft.isInPlace && !draft.isWrapper) append(this.merged, this.idOf(draft.id), draft);
  }

  idOf(draftId: string): string {
    let id = draftId;
    for (let next = this.renamed.get(id); next !== undefined; next = this.renamed.get(id)) id = next;
    return id;
  }

  /** The code with real ids. The literals of the service `owner` become its named parameters. */
  finished(code: Code, owner = ''): Code {
    return mapParts(this.withIds(code), (part) => {
      if (part.kind !== 'parameter') return undefined;
      const name = part.unnamed ? this.parameterName(part.name, part.value, owner) : part.name;
      const isNew = !this.parameters.has(name) && !this.plan.existing?.parameters.some((it) => it.name === name);
      const value = (part.unnamed && this.plan.services.parameters.get(name)?.value) || part.value;
      if (isNew) this.parameters.set(name, { name, value, type: part.type });
      return [{ ...part, name }];
    });
  }

  private parameterName(argument: string, value: Code, owner: string): string {
    const known = this.generated.get(value);
    if (known) return known;
    const short = lowerFirst(owner.replace(/^create(?=[A-Z])/, '')) + upperFirst(argument);
    const name = freeName(this.taken.has(short) ? owner + upperFirst(argument) : short, (it) => this.taken.has(it));
    this.taken.add(name);
    this.generated.set(value, name);
    return name;
  }

  private withIds(code: Code): Code {
    return mapParts(code, (part) => (part.kind === 'service' ? [{ ...part, id: this.idOf(part.id) }] : undefined));
  }

  /** Two recipes with one key build the same thing. */
  private keyOf(recipe: Recipe & { isFactory: boolean }): string {
    const isFactory = this.plan.library === 'plain' ? '' : recipe.isFactory;
    return `${isFactory} ${codeFingerprint(this.withIds(recipeCode(recipe)))}`;
  }

  /** Lets drafts that build the same as an existing registration be merged into it. */
  private offer(registration: ExistingRegistration, recipe: Recipe): void {
    const key = this.keyOf({ ...recipe, isFactory: registration.isFactory });
    const isNamed = this.context.config.services?.[registration.id]?.class !== undefined;
    if (registration.reusable && !registration.mayDiffer && !isNamed && !this.byKey.has(key))
      this.byKey.set(key, registration.id);
  }

  private merge(draft: DraftRegistration, inCycle: boolean): void {
    const [referred] = draft.isReference ? partsOf(draft.value, 'service') : [];
    if (referred) return void this.renamed.set(draft.id, referred.id);
    const ownId = draft.fixedId ?? (draft.aliasOf || draft.listOf ? lowerFirst(draft.hints.base) : '');
    const own = this.existing.get(ownId);
    if (own && (draft.fixedId || own.result?.type !== 'NewExpression')) return void this.renamed.set(draft.id, ownId);
    const key = (draft.aliasOf ?? '') + this.keyOf(draft);
    // The same text builds another type where the type arguments are inferred from its use.
    const typedKey = `${key} ${codeFingerprint(draft.target ? (draft.type ?? []) : [])}`;
    const same = draft.fixedId || inCycle ? undefined : (this.byKey.get(typedKey) ?? this.byKey.get(key));
    if (same !== undefined && this.canStandFor(this.existing.get(same), draft))
      return void this.renamed.set(draft.id, same);
    if (!draft.fixedId) this.byKey.set(typedKey, draft.id);
    this.added.push(draft);
  }

  /** What was a separate instance stays one, even where the user has made an equal service shared. */
  private canStandFor(registration: ExistingRegistration | undefined, { target }: DraftRegistration): boolean {
    if (!registration || registration.lifetime === 'transient' || !target) return true;
    const { id, lifetime } = registration;
    if (this.context.lifetimeOf(id, target) === lifetime || this.context.sharing.isSafe(target, registration))
      return true;
    this.context.notes.add(
      `${this.plan.path}: "${id}" is ${lifetime}, so a class that built its own gets a separate registration. To share it, point that class at "${id}".`,
    );
    return false;
  }

  /** A cycle through a function is resolved lazily. Only the config can make one that is not. */
  private rejectCycle(component: DraftRegistration[]): void {
    const isCycle = component.length > 1 || component.some((only) => this.plan.usedBy(only).includes(only));
    const isEager = (draft: DraftRegistration): boolean => !/=>|function/.test(codeFingerprint(recipeCode(draft)));
    if (!isCycle || !component.every(isEager) || component.every(({ site }) => site)) return;
    const names = component
      .filter(({ isReference }) => !isReference)
      .map(({ fixedId, hints }) => fixedId ?? hints.base);
    throw configError('services', `these would have to be built from each other: ${names.reverse().join(', ')}`);
  }
}

/** An existing registration as it will be with the arguments that its `new` gains. */
function completed(registration: ExistingRegistration, draft: DraftRegistration): Recipe {
  const list = registration.value.at(-1);
  if (typeof list !== 'object' || list.kind !== 'list') return registration;
  const items = draft.args.map((argument, index) => (draft.passed[index] && list.items[index]) ?? argument);
  return { ...registration, value: [...registration.value.slice(0, -1), { ...list, items }] };
}
