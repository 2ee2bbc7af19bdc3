import type * as t from '@babel/types';
import { memoiseWeakly } from '../../project/helpers/memoise';
import { isPrimitiveLiteral, someNode } from '../../project/syntax';
import { conflicts, Effect } from '../../graph/effects/effect';
import { assignedNames } from '../../source/scope';
import { local, newExpression, objectOf, property, type Code } from '../code/code';
import { hasDependencyAsDefault, defaultAsCode } from '../defaults/defaults';
import type { DraftRegistration, Passed } from './draft';
import type { RegistrationDrafter } from './drafter';
import { isNeverUndefined } from '../code/expressions';
import { effectOf } from '../../source/node-effects';
import { argumentFor, routeOf, type Hop } from '../defaults/forwarding';
import { unlessRefused, Unportable, type Refusal } from '../refusals';
import { localType } from './service-types';
import {
  allSlots,
  hasDefault,
  ownNamesOf,
  readsArguments,
  type ConstructorSlot,
  type ParsedConstructor,
} from '../defaults/signature';
import { isFunction } from '../../source/tree';
import type { ClassNode } from '../../graph/types';
import type { Graph } from '../../graph/graph';

export interface DependencyRules {
  /** Whether this default may be taken over at all. */
  wants(slot: ConstructorSlot): boolean;
  /** The value that the config gives a parameter, or that its type leads to. */
  configured?(slot: ConstructorSlot): Code | undefined;
  /** Called for each dependency that stays a default. */
  refused(slot: ConstructorSlot, refusal: Refusal): void;
}

/** Passes the draft's class whatever it would have built by default, in the same order. */
export function fillDependencies(drafter: RegistrationDrafter, draft: DraftRegistration, rules: DependencyRules): void {
  if (draft.signature && !draft.spreads) new DependencyFiller(drafter, draft, draft.signature, rules).fill();
}

const variableFor = ({ name, index }: ConstructorSlot): string => name ?? `argument${index + 1}`;

/** The names that the constructor assigns to, other than to give them their ES5 defaults. */
const reassignedIn = memoiseWeakly(({ function: own, slots }: ParsedConstructor) =>
  own ? assignedNames(own.body, (node) => slots.some(({ guard }) => guard === node)) : new Set<string>(),
);

class DependencyFiller {
  private readonly values = new Map<ConstructorSlot, Code>();
  /** Values that a later default uses too, so they need a variable. */
  private readonly shared = new Set<ConstructorSlot>();
  /** What still runs inside the constructor, and so would now run after everything that the container builds. */
  private skipped: Effect;

  constructor(
    private readonly drafter: RegistrationDrafter,
    private readonly draft: DraftRegistration,
    private readonly signature: ParsedConstructor,
    private readonly rules: DependencyRules,
  ) {
    this.skipped = earlyFieldEffect(drafter.graph, signature.owner);
  }

  fill(): void {
    const { draft, signature } = this;
    for (const slot of signature.slots.filter(({ rest }) => !rest)) {
      const passed = draft.passed[slot.index];
      const configured = passed && (passed.runtimeName || passed.stays) ? undefined : this.rules.configured?.(slot);
      if (configured) this.take(slot, configured);
      else if (passed) this.keepPassed(slot, passed);
      else if (slot.members.length > 0 && slot.fallback) for (const member of slot.members) this.fillMember(member);
      else this.fillDefault(slot);
    }
    this.assemble();
  }

  /** Notes that the parameter, and those of bases that it is handed to, are sure to get a value. */
  private give(slot: ConstructorSlot): void {
    for (const given of [slot, ...routeOf(slot).map(({ to }) => to)]) this.draft.given.add(given);
  }

  private take(slot: ConstructorSlot, value: Code): void {
    this.values.set(slot, value);
    this.draft.taken.add(slot);
    this.give(slot);
  }

  private keepPassed(slot: ConstructorSlot, { code, neverUndefined, runtimeName, keys }: Passed): void {
    this.values.set(slot, code);
    // Whoever asks the container later may pass anything for a run-time argument.
    if (neverUndefined && !runtimeName) this.give(slot);
    if (!neverUndefined) this.skip(slot);
    for (const member of slot.members) {
      if (keys?.get(member.key)) this.give(member);
      else if (keys && !keys.has(member.key)) this.fillMember(member);
      else this.skip(member);
    }
  }

  private effect({ fallback, signature }: ConstructorSlot): Effect {
    return fallback ? effectOf(this.drafter.graph, signature.module, fallback) : Effect.none;
  }

  /** Notes that the parameter's default may still run in the constructor. */
  private skip(slot: ConstructorSlot): void {
    this.skipped |= this.effect(slot);
  }

  private fillMember(member: ConstructorSlot): void {
    const configured = this.rules.configured?.(member);
    if (configured) this.take(member, configured);
    else this.fillDefault(member);
  }

  private fillDefault(slot: ConstructorSlot): void {
    const route = routeOf(slot);
    const declaring = route.at(-1)?.to ?? slot;
    const isWanted = [slot, ...route.map(({ to }) => to)].every((it) => this.rules.wants(it));
    const isGroup = route.length > 0 && declaring.fallback !== undefined && declaring.members.length > 0;
    const wanted = (isGroup ? declaring.members : [declaring]).filter(hasDependencyAsDefault);
    const taken = (isWanted ? wanted : []).flatMap((it): Code[] => {
      const value = this.rules.wants(it) ? this.takeOver(slot, route, it) : undefined;
      if (value) this.draft.given.add(it);
      return value ? [isGroup && it.key ? property(it.key, value) : value] : [];
    });
    const [first] = taken;
    if (first) this.take(slot, isGroup ? [objectOf(taken)] : first);
    else this.skip(slot);
  }

  /** The default of `declaring` as code for the container, to be passed for `slot`. Undefined if it is refused. */
  private takeOver(slot: ConstructorSlot, route: Hop[], declaring: ConstructorSlot): Code | undefined {
    const copy = (): Code => {
      if ([slot, ...route.map(({ to }) => to)].some(({ signature }) => readsArguments(signature))) {
        throw new Unportable('open-signature', 'the constructor reads `arguments`');
      }
      // A base's member counts as coming before the rest of its object, as it does when the object is first written.
      const firstLater = slot.key && route.length > 0 ? slot.index : slot.index + 1;
      const laterArguments = this.draft.passed.slice(firstLater).reduce((sum, it) => sum | (it?.effect ?? 0), 0);
      if (conflicts(laterArguments | this.skipped | this.overtaken(route, declaring), this.effect(declaring))) {
        throw new Unportable('build-order', 'it would be built before something in the class that now runs first');
      }
      return defaultAsCode(this.drafter, declaring, (name) => this.parameter(name, slot, route, declaring));
    };
    return unlessRefused(copy, (reason) => void this.rules.refused(declaring, reason));
  }

  /** What the code does that runs before a base's default today, and would run after it if the container built it. */
  private overtaken(route: Hop[], declaring: ConstructorSlot): Effect {
    const { graph } = this.drafter;
    let effect: Effect = Effect.none;
    for (const hop of route) {
      const { from, base, args, before } = hop;
      const own = allSlots(from.signature);
      const inherited = allSlots(base);
      const earlier = hop === route.at(-1) ? inherited.slice(0, inherited.indexOf(declaring)) : inherited;
      const stillRuns = (it: ConstructorSlot): boolean =>
        !this.draft.given.has(it) && !isNeverUndefined(argumentFor(hop, it) ?? it.target);
      const later = hop === route[0] ? own.slice(own.indexOf(from)) : [];
      for (const slot of [...later, ...earlier.filter(stillRuns)]) effect |= this.effect(slot);
      for (const node of [...before, ...args]) effect |= effectOf(graph, from.signature.module, node);
      effect |= earlyFieldEffect(graph, base.owner);
    }
    return effect;
  }

  /** The value that the parameter `name` would have had where the default of `declaring` uses it. */
  private parameter(name: string, user: ConstructorSlot, route: Hop[], declaring: ConstructorSlot): Code | undefined {
    const declared = allSlots(declaring.signature);
    let slot = declared.find((candidate) => candidate.name === name);
    if (!slot) return undefined;
    const refuse = (): never => {
      throw new Unportable(
        'constructor-value',
        `it uses the parameter \`${name}\`, whose value only the constructor knows`,
      );
    };
    const isDeferred = declaring.fallback !== undefined && someNode(declaring.fallback, isFunction);
    if (declared.indexOf(slot) >= declared.indexOf(declaring)) refuse();
    if (isDeferred && reassignedIn(declaring.signature).has(name)) refuse();
    for (const hop of route.toReversed()) {
      const { signature } = hop.from;
      const argument: t.Node | undefined = argumentFor(hop, slot);
      if (argument && isPrimitiveLiteral(argument) && isNeverUndefined(argument))
        return this.drafter.copier.value(argument, signature);
      const source: string | undefined = argument?.type === 'Identifier' ? argument.name : undefined;
      if (!source || reassignedIn(signature).has(source) || (hasDefault(slot) && !this.draft.given.has(slot))) refuse();
      slot = allSlots(signature).find((candidate) => candidate.name === source) ?? refuse();
    }
    const own = allSlots(this.signature);
    return (own.indexOf(slot) < own.indexOf(user) ? this.valueOf(slot) : undefined) ?? refuse();
  }

  /** What an earlier parameter holds, for a default that uses it. Undefined if the container cannot know. */
  private valueOf(slot: ConstructorSlot): Code | undefined {
    const { draft } = this;
    const passed = draft.passed[slot.index];
    if (passed && slot.key) return undefined;
    const argument = draft.runtimeArguments.find(({ name }) => name === passed?.runtimeName);
    if (passed && argument) {
      if (!hasDefault(slot)) return passed.code;
      argument.fallback = this.drafter.copier.destination.es5 ? undefined : this.plainDefault(slot);
      return argument.fallback && passed.code;
    }
    if (passed && hasDefault(slot) && !draft.given.has(slot)) return undefined;
    if (passed?.isConstant && this.values.get(slot) === passed.code) return passed.code;
    if (!this.values.has(slot) && !hasDefault(slot)) {
      // The compiler rejects reading a member of what it knows to be undefined, even with `?.`.
      return slot.annotation && !slot.annotation.type.endsWith('Keyword') ? undefined : ['undefined'];
    }
    const value = draft.isInPlace ? undefined : (this.values.get(slot) ?? this.plainDefault(slot));
    if (!value) return undefined;
    this.values.set(slot, value);
    this.shared.add(slot);
    return [local(variableFor(slot))];
  }

  /** A default that is no dependency and may be evaluated earlier, such as a number. */
  private plainDefault(slot: ConstructorSlot): Code | undefined {
    const effect = this.effect(slot);
    if (!slot.fallback || effect & ~Effect.reads || hasDependencyAsDefault(slot)) return undefined;
    const slots = allSlots(this.signature);
    const earlier = slots.slice(0, slots.indexOf(slot)).reduce((sum, it) => sum | this.effect(it), this.skipped);
    if (conflicts(earlier, effect)) return undefined;
    const enclosing = new Set([...this.signature.enclosing, ...ownNamesOf(this.signature)]);
    return this.drafter.copier.value(slot.fallback, { module: this.signature.module, enclosing });
  }

  private assemble(): void {
    const { draft, signature, values } = this;
    const slots = allSlots(signature);
    for (const slot of slots.slice(0, slots.findLastIndex((it) => this.shared.has(it)) + 1)) {
      const [value, passed] = [values.get(slot), draft.passed[slot.index]];
      if (!value || (passed?.isConstant && value === passed.code)) continue;
      const name = variableFor(slot);
      draft.locals.push({ name, value, type: localType(draft, slot, value, this.drafter.copier) });
      values.set(slot, [local(name)]);
    }
    const args = draft.passed.map((passed) => passed?.code);
    for (const slot of signature.slots) {
      const members = slot.members.flatMap((it) => {
        const value = values.get(it);
        return value ? [property(it.key, value)] : [];
      });
      if (values.has(slot)) args[slot.index] = values.get(slot);
      else if (members.length > 0) args[slot.index] = [objectOf(members)];
      if (members.length === 0) continue;
      draft.given.add(slot);
      if (values.has(slot)) draft.addedMembers.set(slot.index, members);
    }
    draft.args = Array.from(args, (argument) => argument ?? ['undefined']);
    // An object that stays in place is represented by what it gains, so that those services count as used.
    const gained = (index: number): Code | undefined => {
      const members = draft.addedMembers.get(index);
      return members && [objectOf(members)];
    };
    draft.value = newExpression(
      draft.callee,
      draft.args.map((argument, index) => gained(index) ?? argument),
    );
  }
}

/** What the field initialisers do that run before the constructor's defaults. */
function earlyFieldEffect(graph: Graph, { base, module, facts }: ClassNode): Effect {
  if (base !== undefined || !(module.settings.defineFields || facts.ownConstructor?.hasDirective)) return Effect.none;
  return graph.effects.of(graph.resolver.referents.function(module, facts.initialiser)) & Effect.anything;
}
