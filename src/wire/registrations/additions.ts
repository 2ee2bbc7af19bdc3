import { components } from '../../project/helpers/collections';
import { configError } from '../config/class-lookup';
import { codeFingerprint, importsInCode, joined, serviceIdsIn, type Code } from '../code/code';
import { WRAPPED, type ContainerPlan, type Revision } from '../container-plan';
import type { WiringContext } from '../context';
import type { DraftRegistration } from './draft';
import { environmentsOf } from '../config/environments';
import { handedOn } from './handed-on';
import { appendedItems, completionOf } from '../defaults/in-place';
import {
  recipeCode,
  type Amendment,
  type CodeEdit,
  type ContainerAdditions,
  type ExistingRegistration,
  type Registration,
} from '../model';
import { mapRecipe, type Registry } from './registry';
import { madeOnDemand } from './sharing';
import { endOf, startOf } from '../../project/syntax';
import { present } from '../../project/helpers/present';
import { isEditable } from '../../graph/modules';
import type { KnownClass } from '../../graph/types';

/** A registration, new or not, with the class that it is known by. */
export interface ClassRegistration {
  registration: Registration;
  target: KnownClass | undefined;
  /** The interface that it is an alias for. */
  aliasOf?: string;
  isNew: boolean;
}

/** Turns a container's drafts into what its file gains. */
export class Additions {
  readonly entries = new Map<string, ClassRegistration>();
  private readonly amendments: Amendment[] = [];

  constructor(
    private readonly context: WiringContext,
    private readonly plan: ContainerPlan,
    private readonly registry: Registry,
  ) {}

  list(importOrder: string[]): ContainerAdditions {
    const { plan, registry, entries, context } = this;
    const existing = plan.existing?.registrations ?? [];
    for (const it of existing) entries.set(it.id, { registration: { ...it }, target: it.built?.[0], isNew: false });
    for (const draft of registry.added) this.add(draft);
    for (const revision of plan.revisions) this.revise(revision);
    for (const registration of existing) this.widen(registration);
    for (const draft of plan.needed()) if (draft.listOf) this.extendList(draft);
    // Finishing code that names a parameter is what adds that parameter.
    for (const name of plan.isMain ? plan.services.parameters.names() : [])
      registry.finished(plan.services.value(`%${name}%`, 'parameters'));
    const canEdit = !plan.existing || isEditable(context.graph, plan.path);
    if (canEdit) this.setLifetimes();
    if (canEdit) this.publish();
    return {
      registrations: [...entries.values()].filter(({ isNew }) => isNew).map(({ registration }) => registration),
      parameters: [...registry.parameters.values()],
      amendments: this.amendments,
      environments: canEdit ? environmentsOf(context, plan, [...entries.values()], registry) : [],
      loadsEnvFiles: canEdit && context.config.dotenv === true,
      importOrder,
    };
  }

  private add(draft: DraftRegistration): void {
    const id = this.registry.idOf(draft.id);
    const recipe = mapRecipe(draft, (code) => this.registry.finished(code, id));
    const { isFactory, typeParameters, target, aliasOf } = draft;
    const type = this.plan.destination.typescript ? this.typeOf(draft, id, recipe.value) : undefined;
    const registration: Registration = {
      ...recipe,
      id,
      isFactory,
      type,
      typeParameters,
      lifetime: 'transient',
      isPublic: false,
    };
    this.entries.set(id, { registration, target, aliasOf, isNew: true });
  }

  /** The interface that all its users ask for, so that a fake need only implement that; else its own class. */
  private typeOf(draft: DraftRegistration, id: string, value: Code): Code | undefined {
    const [first, ...others] = (this.registry.merged.get(id) ?? []).map(({ declaredType }) => declaredType);
    const isAgreed = first && others.every((type) => type && codeFingerprint(type) === codeFingerprint(first));
    if (isAgreed && !draft.typeParameters) return first;
    if (draft.type) return draft.type;
    const types = new Map(
      serviceIdsIn(value)
        .map((used) => this.entries.get(used)?.registration.type ?? ['unknown'])
        .map((type) => [codeFingerprint(type), type]),
    );
    const union = joined([...types.values()], ' | ');
    const isPlain = this.plan.library === 'plain';
    const result = union.map((part) => (typeof part === 'string' && isPlain ? part.replace(/^\(\) => /, '') : part));
    return draft.listOf ? ['Array<', ...result, '>'] : result;
  }

  /** A new user may need more of a service than the interface that its first users asked for. */
  private widen({ id, type }: ExistingRegistration): void {
    const has = (wanted: Code | undefined): boolean =>
      wanted !== undefined && codeFingerprint(type ?? []).endsWith(codeFingerprint(wanted));
    const unmet = this.registry.merged
      .get(id)
      ?.find((draft) => draft.site && draft.type && !has(draft.type) && !has(draft.declaredType));
    if (type && unmet?.type && !unmet.typeParameters) this.amendments.push({ kind: 'retype', id, type: unmet.type });
  }

  private edit(id: string, edits: CodeEdit[]): void {
    const { registration } = present(this.entries.get(id), `the registration "${id}"`);
    for (const edit of edits) {
      const code = this.registry.finished(edit.code, id);
      this.amendments.push({ kind: 'edit', id, ...edit, code });
      registration.value = [...registration.value, ...code];
    }
  }

  private revise({ registration: { id, result, type }, module, node, draft }: Revision): void {
    this.edit(id, completionOf(module, node, draft));
    const halves = draft.wrappers.map(({ callee, args }): [Code, Code] => {
      const index = args.indexOf(WRAPPED);
      return [
        ['new ', ...callee, '(', ...args.slice(0, index).flatMap((it) => [...it, ', '])],
        [...args.slice(index + 1).flatMap((it) => [', ', ...it]), ')'],
      ];
    });
    if (halves.length === 0 || !result) return;
    const at = (offset: number, code: Code): CodeEdit => ({ start: offset, end: offset, code });
    const opening = halves.toReversed().flatMap(([before]) => before);
    const closing = halves.flatMap(([, after]) => after);
    this.edit(id, [at(startOf(result), opening), at(endOf(result), closing)]);
    const outermost = draft.wrappers.at(-1)?.type;
    const isTypedAsClass = type && importsInCode(type).at(-1)?.local === draft.hints.base;
    if (outermost && isTypedAsClass) this.amendments.push({ kind: 'retype', id, type: outermost });
  }

  /** Only new services join a list that exists, so one that was taken out by hand stays out. */
  private extendList(draft: DraftRegistration): void {
    const id = this.registry.idOf(draft.id);
    const { existing } = this.plan;
    const list = existing?.registrations.find((it) => it.id === id)?.result;
    if (!existing || list?.type !== 'ArrayExpression') return;
    const items = draft.args.filter((item) =>
      serviceIdsIn(item).some((used) => this.entries.get(this.registry.idOf(used))?.isNew),
    );
    this.edit(id, appendedItems(existing.module, list, list.elements.length, items));
  }

  private setLifetimes(): void {
    const { context, entries } = this;
    const usedBy = ({ registration }: ClassRegistration): ClassRegistration[] =>
      serviceIdsIn(recipeCode(registration)).flatMap((id) => entries.get(id) ?? []);
    const onDemand = new Set([...entries.values()].flatMap(({ registration }) => madeOnDemand(registration.value)));
    const passedOn = context.options.share ? handedOn(context, entries, this.plan.path) : new Set();
    const stateless = new Set<ClassRegistration>();
    for (const entry of components(entries.values(), usedBy).flat()) {
      const { registration, target, isNew } = entry;
      const { id, isFactory } = registration;
      const configured = context.lifetimeOf(id, target);
      const holdsNoState =
        context.options.share &&
        target &&
        !onDemand.has(id) &&
        !passedOn.has(id) &&
        context.sharing.isSafe(target, registration) &&
        usedBy(entry).every((it) => stateless.has(it));
      if (holdsNoState && configured !== 'scoped' && registration.lifetime !== 'scoped') stateless.add(entry);
      const lifetime = configured ?? (stateless.has(entry) ? 'singleton' : 'transient');
      if (lifetime === 'transient' || registration.lifetime !== 'transient') continue;
      if (isFactory) {
        const key = context.settingsOf(id, target)[0]?.key;
        throw configError(
          `services.${key}.lifetime`,
          `"${id}" ${registration.runtimeArguments.length > 0 ? 'takes arguments at run time' : 'is a function'}, so it cannot be ${lifetime}`,
        );
      }
      registration.lifetime = lifetime;
      if (!isNew) this.amendments.push({ kind: 'lifetime', id, lifetime });
    }
  }

  /** The roots: what start-up code asks for, and what the config registers that nothing else uses. */
  private publish(): void {
    const { plan, registry, entries, context } = this;
    const asked = plan.sites.flatMap(({ draft }) => (draft.isInPlace ? serviceIdsIn(draft.value) : [draft.id]));
    const used = new Set([...entries.values()].flatMap(({ registration }) => serviceIdsIn(recipeCode(registration))));
    const unused = plan.configured
      .map(({ id }) => registry.idOf(id))
      .filter((id) => !used.has(id) && entries.get(id)?.isNew);
    const roots = new Set([...asked.map((id) => registry.idOf(id)), ...unused]);
    for (const [id, { registration, target, isNew }] of entries) {
      const isMarked = context.settingsOf(id, target).some((it) => it.public);
      if (registration.isPublic || !(roots.has(id) || isMarked || context.config.public === 'all')) continue;
      registration.isPublic = true;
      if (!isNew) this.amendments.push({ kind: 'publish', id });
    }
  }
}
