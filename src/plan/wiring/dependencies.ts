import type * as t from '@babel/types';
import { unwrap } from '../../facts/syntax';
import { local, objectOf, property, type Code } from './code';
import type { Draft } from './draft';
import type { Drafts } from './drafts';
import { conflicts, effectOf, isUndefined, stronger } from './effects';
import type { Effect } from './knowledge';
import { Unportable, type Origin } from './porter';
import { declaredResult, typeOrigin } from './service-types';
import { allSlots, defaultConstruction, type Signature, type Slot } from './signature';
import { boundIdentifiers, isPlainFunction, soleResult } from './syntax';
import { construction, namesBoundBy, type Copy } from './to-code';

export interface DependencyRules {
  /** Ids of classes whose defaults must stay. */
  leftOut: ReadonlySet<string>;
  /** The value that the config gives a parameter, or that its type leads to. */
  configured(draft: Draft, slot: Slot): Code | undefined;
  /** Called for each dependency that stays a default. */
  refused(slot: Slot, reason: string): void;
}

export function isDependency(drafts: Drafts, slot: Slot): boolean {
  const built = defaultConstruction(slot);
  return built !== undefined && drafts.serviceAt(slot.signature, built) !== undefined;
}

/** Passes the draft's class whatever it would have built by default, in the same order. */
export function fillDependencies(drafts: Drafts, draft: Draft, rules: DependencyRules): void {
  const { signature, target } = draft;
  if (!signature || draft.appended === undefined || [target!, signature.owner].some(({ id }) => rules.leftOut.has(id)))
    return;
  new Filling(drafts, draft, signature, rules).fill();
}

class Filling {
  private readonly values = new Map<Slot, Code>();
  /** Values that a later default uses too, so they need a variable. */
  private readonly shared = new Set<Slot>();
  /** What still runs inside the constructor, and so would now run after everything that the container builds. */
  private skipped: Effect;

  constructor(
    private readonly drafts: Drafts,
    private readonly draft: Draft,
    private readonly signature: Signature,
    private readonly rules: DependencyRules,
  ) {
    this.skipped = drafts.knowledge.earlyFieldEffect(signature.owner);
  }

  fill(): void {
    const { draft, signature } = this;
    for (const slot of signature.slots.filter(({ rest }) => !rest)) {
      const passed = draft.passed[slot.index];
      const configured = passed?.runtimeName ? undefined : this.rules.configured(draft, slot);
      if (configured) this.take(slot, configured);
      else if (passed) this.keepPassed(slot, passed.code, passed.neverUndefined);
      else if (slot.members.length > 0 && slot.fallback)
        for (const member of slot.members) this.fillDefault(member, true);
      else this.fillDefault(slot, false);
    }
    this.assemble();
  }

  private take(slot: Slot, value: Code): void {
    this.values.set(slot, value);
    this.draft.given.add(slot);
    if (isDependency(this.drafts, slot)) this.draft.wired.add(slot);
  }

  private keepPassed(slot: Slot, code: Code, neverUndefined: boolean): void {
    this.values.set(slot, code);
    if (neverUndefined && !this.draft.passed[slot.index]!.runtimeName) this.draft.given.add(slot);
    if (!neverUndefined) this.skip(slot);
    for (const member of slot.members) this.skip(member);
  }

  private effect({ fallback }: Slot): Effect {
    return fallback ? effectOf(this.drafts.knowledge, this.signature.module, fallback) : 'none';
  }

  private skip(slot: Slot): void {
    this.skipped = stronger(this.skipped, this.effect(slot));
  }

  private fillDefault(slot: Slot, isMember: boolean): void {
    const configured = isMember ? this.rules.configured(this.draft, slot) : undefined;
    if (configured) return this.take(slot, configured);
    if (!isDependency(this.drafts, slot)) return this.skip(slot);
    try {
      if (this.signature.readsArguments) throw new Unportable('the constructor reads `arguments`');
      if (conflicts(this.effect(slot), this.skipped)) {
        throw new Unportable('it would be built before something in the class that now runs first');
      }
      this.take(slot, this.portDefault(slot));
    } catch (error) {
      if (!(error instanceof Unportable)) throw error;
      this.rules.refused(slot, error.message);
      this.skip(slot);
    }
  }

  private portDefault(slot: Slot): Code {
    const { drafts, signature } = this;
    const { porter } = drafts;
    const fallback = unwrap(slot.fallback!);
    const factory = isPlainFunction(fallback) ? fallback : undefined;
    const built = defaultConstruction(slot)!;
    const types = typeOrigin(slot);
    const generics = factory ? namesBoundBy(factory) : [];
    const enclosing = new Set([...types.enclosing, ...namesBoundBy(signature.function!), ...generics]);
    const origin: Origin = { module: signature.module, enclosing, parameter: (name) => this.parameter(name, slot) };
    const declared = declaredResult(slot);
    const typeOfVariable = (name: string): Code | undefined => {
      const own = factory?.params
        .flatMap(boundIdentifiers)
        .find((identifier) => identifier.name === name)?.typeAnnotation;
      const annotation =
        own?.type === 'TSTypeAnnotation'
          ? own.typeAnnotation
          : signature.slots.find((it) => it.name === name)?.annotation;
      return annotation && porter.type(annotation, { ...types, enclosing });
    };
    const hints = { use: slot.name?.replace(/^create(?=[A-Z])/, ''), owner: signature.owner.name };
    const about = (site: t.Node) => ({
      hints,
      typeOfVariable,
      declared: site === built && declared ? porter.type(declared, types) : undefined,
    });
    return drafts.port(fallback, origin, about, (node, copy) =>
      node === factory ? this.untyped(factory, copy) : undefined,
    );
  }

  /** The constructor's parameter types the function, so the container need not import what it was annotated with. */
  private untyped(factory: t.ArrowFunctionExpression | t.FunctionExpression, copy: Copy): Code | undefined {
    const parameters = factory.params.map((parameter): Code | undefined => {
      if (parameter.type === 'Identifier') return [local(parameter.name)];
      return parameter.type === 'RestElement' && parameter.argument.type === 'Identifier'
        ? ['...', local(parameter.argument.name)]
        : undefined;
    });
    if (parameters.includes(undefined)) return undefined;
    const list = ['(', ...parameters.flatMap((parameter, index) => [index > 0 ? ', ' : '', ...parameter!]), ')'];
    const result = copy(unwrap(soleResult(factory)!));
    if (this.drafts.porter.destination.es5)
      return ['function ', ...list, ' ', { kind: 'block', statements: [['return ', ...result]] }];
    return [...list, ' => ', ...result];
  }

  /** The value that the constructor's parameter `name` would have had where `user`'s default uses it. */
  private parameter(name: string, user: Slot): Code | undefined {
    const { draft, signature } = this;
    const slots = allSlots(signature);
    const slot = slots.find((candidate) => candidate.name === name);
    if (!slot) return undefined;
    const refuse = (): never => {
      throw new Unportable(`it uses the parameter \`${name}\`, whose value only the constructor knows`);
    };
    const isDeferred =
      unwrap(user.fallback!).type !== 'NewExpression' ||
      /=>|\bfunction\b/.test(signature.module.text.slice(user.fallback!.start!, user.fallback!.end!));
    if (slots.indexOf(slot) >= slots.indexOf(user) || (isDeferred && signature.reassigned.has(name))) refuse();
    const passed = draft.passed[slot.index];
    if (passed && slot.key) refuse();
    const hasDefault = slot.fallback !== undefined && !isUndefined(slot.fallback);
    if (passed?.runtimeName) {
      const argument = draft.runtimeArguments.find((candidate) => candidate.name === passed.runtimeName)!;
      if (hasDefault)
        argument.fallback = this.drafts.porter.destination.es5 ? refuse() : (this.plainDefault(slot) ?? refuse());
      return passed.code;
    }
    if (passed && hasDefault && !draft.given.has(slot)) refuse();
    if (passed?.isConstant && this.values.get(slot) === passed.code) return passed.code;
    if (!this.values.has(slot)) {
      if (!hasDefault) return ['undefined'];
      this.values.set(slot, this.plainDefault(slot) ?? refuse());
    }
    this.shared.add(slot);
    return [local(name)];
  }

  /** A default that is no dependency and may be evaluated earlier, such as a number. */
  private plainDefault(slot: Slot): Code | undefined {
    const effect = this.effect(slot);
    if (effect === 'writes' || isDependency(this.drafts, slot)) return undefined;
    const before = allSlots(this.signature).slice(0, allSlots(this.signature).indexOf(slot));
    if (
      conflicts(
        effect,
        before.reduce((sum: Effect, other) => stronger(sum, this.effect(other)), this.skipped),
      )
    )
      return undefined;
    const { module, enclosing } = this.signature;
    return this.drafts.porter.value(slot.fallback!, {
      module,
      enclosing: new Set([...enclosing, ...namesBoundBy(this.signature.function!)]),
    });
  }

  private assemble(): void {
    const { draft, signature, values } = this;
    const slots = allSlots(signature);
    const lastShared = slots.findLastIndex((slot) => this.shared.has(slot));
    for (const slot of slots.slice(0, lastShared + 1)) {
      const value = values.get(slot);
      if (!value || (draft.passed[slot.index]?.isConstant && value === draft.passed[slot.index]!.code)) continue;
      const name = slot.name ?? `argument${slot.index + 1}`;
      draft.locals.push({ name, value });
      values.set(slot, [local(name)]);
    }
    const args = draft.passed.map((passed) => passed?.code);
    for (const slot of signature.slots) {
      const members = slot.members.filter((member) => values.has(member));
      if (values.has(slot)) args[slot.index] = values.get(slot);
      else if (members.length > 0)
        args[slot.index] = [objectOf(members.map((member) => property(member.key!, values.get(member)!)))];
      if (members.length > 0) draft.given.add(slot);
    }
    const all = Array.from(args, (argument) => argument ?? ['undefined']);
    const onlyAppends =
      draft.locals.length === 0 && draft.passed.every((passed, index) => passed?.code === args[index]);
    draft.appended =
      onlyAppends && draft.runtimeArguments.every(({ fallback }) => !fallback)
        ? all.slice(draft.passed.length)
        : undefined;
    draft.value = construction(draft.callee, all);
  }
}
