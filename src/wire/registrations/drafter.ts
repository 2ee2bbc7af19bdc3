import type * as t from '@babel/types';
import { lastName, startOf } from '../../project/syntax';
import { append, obtain } from '../../project/helpers/collections';
import { isOneClass } from '../../graph/resolve/identity';
import { conflicts, Effect } from '../../graph/effects/effect';
import type { Destination } from '../../source/dialect';
import { local, newExpression, serviceIdsIn, type Code } from '../code/code';
import { hasDependencies } from '../defaults/defaults';
import { isOverloaded, signatureOf } from '../defaults/signature';
import { emptyDraft, siteKey, type DraftRegistration, type NameHints, type Passed } from './draft';
import { isNeverUndefined, isUndefined } from '../code/expressions';
import { effectOf } from '../../source/node-effects';
import { parameterSites, primitiveTypeOf } from './parameters';
import { CodeCopier, type CodeOrigin } from '../code/code-copier';
import { unlessRefused, Unportable } from '../refusals';
import { argumentType, constructorParameters, mayMention, typeService } from './service-types';
import { isSpread, variablesIn } from '../../source/tree';
import { underOwnName, variableLike } from './local-names';
import { mayBeThenable } from './thenables';
import type { CopyNode, Translation } from '../code/to-code';
import type { InstalledPackage } from '../../project/resolution/installed-package';
import { classBuiltAt, nameOfClass, serviceAt } from '../known-classes';
import { present } from '../../project/helpers/present';
import type { Graph } from '../../graph/graph';
import type { KnownClass } from '../../graph/types';

/** One `new` that the container is to take over. */
export interface DraftRequest {
  node: t.NewExpression;
  origin: CodeOrigin;
  hints: Omit<NameHints, 'base'>;
  /** Whether only the place of the `new` can evaluate this argument. */
  isOpen(argument: t.Node): boolean;
  /** The declared type of the instance, and of a variable passed to it, where they can be named. */
  declared?: Code;
  typeOfVariable?(name: string): Code | undefined;
}

export interface Drafted {
  draft: DraftRegistration;
  /** The arguments that the caller still passes. */
  open: t.Node[];
}

/** Turns `new` expressions into drafts. Their dependencies are filled in later, from a queue, so chains of any length are safe. */
export class RegistrationDrafter {
  readonly byId = new Map<string, DraftRegistration>();
  readonly pending: DraftRegistration[] = [];
  private readonly byClass = new Map<KnownClass, DraftRegistration[]>();
  private readonly bySite = new Map<t.Node, Drafted>();
  private readonly thenables = new Map<KnownClass, boolean>();
  private readonly callees = new Map<KnownClass, Code>();

  constructor(
    readonly graph: Graph,

    destination: Destination,
    /** The container takes a service with a `then` method for a promise. */
    readonly awaitsServices = false,
    readonly copier = new CodeCopier(graph, destination),
  ) {}

  add(hints: NameHints, details: Partial<DraftRegistration>): DraftRegistration {
    const draft = { ...emptyDraft(hints, details), id: `#${this.byId.size}` };
    this.byId.set(draft.id, draft);
    if (!draft.target) return draft;
    this.pending.push(draft);
    append(this.byClass, draft.target, draft);
    return draft;
  }

  withId(id: string): DraftRegistration {
    return present(this.byId.get(id), `the draft ${id}`);
  }

  /** Those that the code asks for. It may also name services that the container has already. */
  draftsIn(code: Code): DraftRegistration[] {
    return serviceIdsIn(code).flatMap((id) => this.byId.get(id) ?? []);
  }

  ofClass(target: KnownClass): readonly DraftRegistration[] {
    return this.byClass.get(target) ?? [];
  }

  /** Remembers the code that names the class, so that it is imported once even if its sites use different barrels. */
  calleeOf(target: KnownClass, copy: () => Code): Code {
    return isOneClass(target) ? obtain(this.callees, target, copy) : copy();
  }

  /** The class of a `new` that deserves a registration of its own. */
  serviceAt(origin: CodeOrigin, node: t.Node): KnownClass | undefined {
    if (node.type !== 'NewExpression') return undefined;
    const known = classBuiltAt(this.graph, origin.module.path, startOf(node));
    const isService = serviceAt(this.graph, origin.module.path, startOf(node)) !== undefined;
    return isService || (known && hasDependencies(this.graph, known)) ? known : undefined;
  }

  /** Copies an expression for the container, asking the container for each service that it builds. */
  toContainerCode(
    node: t.Node,
    origin: CodeOrigin,
    about: (site: t.NewExpression) => Partial<DraftRequest> & { isService?: boolean },
    replace?: Translation['replace'],
  ): Code {
    return this.copier.value(node, origin, (inner, copy) => {
      const replaced = replace?.(inner, copy);
      if (replaced || inner.type !== 'NewExpression') return replaced;
      if (!about(inner).isService && !this.serviceAt(origin, inner)) return undefined;
      if (this.usesVariables(inner.callee, origin, copy)) return undefined;
      const isOpen = (argument: t.Node): boolean => this.usesVariables(argument, origin, copy);
      const { draft, open } = this.request({ hints: {}, ...about(inner), node: inner, origin, isOpen });
      return [
        { kind: 'service', id: draft.id, args: draft.isFactory ? open.map((argument) => copy(argument)) : undefined },
      ];
    });
  }

  request(request: DraftRequest): Drafted {
    const known = this.bySite.get(request.node);
    if (known) return known;
    const { node, origin } = request;
    const target = present(classBuiltAt(this.graph, origin.module.path, startOf(node)), 'a `new` of one class');
    const callee = this.calleeAt(node, origin, target);
    const declaredName = target.kind === 'class' && !isOneClass(target) ? '' : nameOfClass(target);
    const base = /^[A-Z]/.test(declaredName) ? declaredName : (lastName(node.callee) ?? 'service');
    const details = emptyDraft(
      { ...request.hints, base },
      { target, callee, signature: signatureOf(this.graph, target), site: siteKey(origin.module.path, startOf(node)) },
    );
    const typeArguments = node.typeParameters ? this.copier.type(node.typeParameters, origin) : undefined;
    if (node.typeParameters && !typeArguments && !request.declared && target.kind === 'external') {
      throw new Unportable('unnamed-type', `the type arguments of ${base} cannot be named in the container`);
    }
    const typeParameters = this.copier.destination.typescript
      ? typeService(details, { typeArguments, declared: request.declared }, this.copier)
      : [];
    // The caller's argument is what the type arguments are inferred from.
    const decidesType = (argument: t.Node): boolean =>
      typeParameters.length > 0 &&
      mayMention(details, node.arguments.indexOf(argument as t.Expression), typeParameters);
    const open = this.openArguments({ ...request, isOpen: (it) => decidesType(it) || request.isOpen(it) });
    if (open.length > 0 && isOverloaded(details.signature)) {
      throw new Unportable(
        'open-signature',
        `the constructor of ${base} has overloads, which one registration cannot repeat`,
      );
    }
    const spread = node.arguments.findIndex(isSpread);
    node.arguments.slice(0, spread < 0 ? undefined : spread).forEach((argument, index) => {
      const isOpen = open.includes(argument);
      details.passed.push(
        isOpen
          ? this.passAtRunTime(details, request, argument, index, typeParameters)
          : this.moveIn(details, request, argument, index),
      );
    });
    if (spread >= 0) this.passRest(details, spread, typeParameters);
    details.isFactory ||= open.length > 0 || this.looksLikePromise(target, lastName(node.callee) ?? '');
    details.args = details.passed.map((passed) => passed?.code ?? ['undefined']);
    details.value = newExpression(details.callee, details.args);
    const drafted = { draft: this.add(details.hints, details), open };
    this.bySite.set(node, drafted);
    return drafted;
  }

  private calleeAt(node: t.NewExpression, origin: CodeOrigin, target: KnownClass): Code {
    const copy = (): Code => this.copier.value(node.callee, { ...origin, parameter: undefined });
    let root: t.Node = node.callee;
    while (root.type === 'MemberExpression' || root.type === 'TSNonNullExpression')
      root = root.type === 'MemberExpression' ? root.object : root.expression;
    if (root.type === 'Identifier') return this.calleeOf(target, () => underOwnName(copy(), target));
    // `new (settings.Store || FileStore)()` has no name that could be its type, and serves no other site.
    if (this.copier.destination.typed) throw new Unportable('not-importable', 'its class is given by an expression');
    return ['(', ...copy(), ')'];
  }

  /** Such a service is registered as a function that builds it, so that the container never sees the instance. */
  looksLikePromise(target: KnownClass, localName: string): boolean {
    const installed = (name: string): InstalledPackage | undefined =>
      this.graph.project.installedPackage(this.copier.destination.path, name);
    return this.awaitsServices && obtain(this.thenables, target, () => mayBeThenable(target, localName, installed));
  }

  private usesVariables(root: t.Node, origin: CodeOrigin, copy: CopyNode): boolean {
    const variables = variablesIn(root, ({ type }) => type !== 'TSTypeParameterInstantiation');
    return variables.some(({ name }) => copy.binds(name) || origin.enclosing.has(name));
  }

  /** Moving an argument into the registration makes it run after those that stay, so it stays too if that could show. */
  private openArguments({ node, origin, isOpen }: DraftRequest): t.Node[] {
    const spread = node.arguments.findIndex(isSpread);
    const open: t.Node[] = [];
    let later: Effect = Effect.none;
    for (const [index, argument] of [...node.arguments.entries()].reverse()) {
      const effect = effectOf(this.graph, origin.module, argument);
      if (!isOpen(argument) && !conflicts(effect, later) && (spread < 0 || index < spread)) continue;
      open.unshift(argument);
      later |= effect;
    }
    return open;
  }

  private passAtRunTime(
    draft: DraftRegistration,
    request: DraftRequest,
    argument: t.Node,
    index: number,
    typeParameters: string[],
  ): Passed {
    const slot = draft.signature?.slots[index];
    const taken = (name: string): boolean =>
      draft.runtimeArguments.some((other) => other.name === name) ||
      (draft.signature?.slots ?? []).some(
        (other) => other !== slot && [other, ...other.members].some((it) => it.name === name),
      );
    const wanted = [
      /^\p{Lu}\p{Ll}/u.test(slot?.name ?? '') && variableLike(slot?.name),
      slot?.name,
      argument.type === 'Identifier' && argument.name,
      argument.type === 'MemberExpression' && !argument.computed && variableLike(lastName(argument)),
      /^Object/.test(slot?.target.type ?? argument.type) && 'options',
    ];
    const name =
      wanted.find((candidate) => candidate && candidate !== 'undefined' && !taken(candidate)) || `argument${index + 1}`;
    const atSite = argument.type === 'Identifier' ? request.typeOfVariable?.(argument.name) : undefined;
    const type = this.copier.destination.typed
      ? argumentType(draft, index, typeParameters, this.copier, atSite)
      : undefined;
    draft.runtimeArguments.push({ name, type, optional: slot?.optional || slot?.fallback !== undefined });
    return {
      code: [local(name)],
      runtimeName: name,
      neverUndefined: isNeverUndefined(argument),
      isConstant: true,
      effect: Effect.none,
    };
  }

  private passRest(draft: DraftRegistration, index: number, typeParameters: string[]): void {
    const { typed, es5 } = this.copier.destination;
    if (es5 || (typed && index > 0)) throw new Unportable('open-signature', 'it spreads its arguments');
    draft.runtimeArguments.push({
      name: 'args',
      rest: true,
      type: typed ? constructorParameters(draft, typeParameters, this.copier) : undefined,
    });
    draft.passed.push({ code: ['...', local('args')], neverUndefined: false, isConstant: false, effect: Effect.none });
    draft.spreads = true;
  }

  private moveIn(
    draft: DraftRegistration,
    { origin, hints }: DraftRequest,
    argument: t.Node,
    index: number,
  ): Passed | undefined {
    if (isUndefined(argument)) return undefined;
    const sites = parameterSites(argument, draft.signature?.slots[index], this.copier);
    const closed = { ...origin, parameter: undefined };
    const about = (): Partial<DraftRequest> => ({ hints });
    const code = this.toContainerCode(argument, closed, about, (inner) => {
      const site = sites.get(inner);
      const value = site && unlessRefused(() => this.copier.value(inner, closed));
      const buildsServices = value && serviceIdsIn(this.toContainerCode(inner, closed, about)).length > 0;
      return value && !buildsServices ? [{ kind: 'parameter', ...site, value, unnamed: true }] : undefined;
    });
    return {
      code,
      neverUndefined: isNeverUndefined(argument),
      isConstant: primitiveTypeOf(argument) !== undefined,
      effect: effectOf(this.graph, origin.module, argument),
    };
  }
}
