// Where the bindings for a class's new dependencies go. Each container needs them once: a second makes the id ambiguous.
import type * as t from '@babel/types';
import { INVERSIFY } from '../../ecosystem/containers/inversify';
import type { ClassNode } from '../../graph/types';
import { isFunction, isLoop } from '../../source/tree';
import {
  registrationPlaceAt,
  placeOfCreation,
  placesOfCreations,
  type RegistrationPlace,
} from '../injection/registration-places';
import { callsOfExport, callsOfMethod, isMentioned, methodAt } from '../injection/calls';
import type { ClassDestination } from '../injection/destinations';
import { calleeName } from '../reading/calls';
import type { Placed, Sources } from '../reading/sources';
import { once } from '../../project/helpers/memoise';
import { accessedName, writtenName } from '../../source/source-module';

export interface BindingPlace extends RegistrationPlace {
  /** The class's own `bind(id)`, where the place is beside that. */
  bind?: t.CallExpression;
}

const BINDS = /^(re)?bind(Sync|Async)?$/;

/** The `bind(id)` at the start of `bind(id).to(X)`. */
function bindIn(call: t.Node): t.CallExpression | undefined {
  if (call.type !== 'CallExpression') return undefined;
  if (BINDS.test(calleeName(call) ?? '')) return call;
  const inner = call.callee.type === 'MemberExpression' ? call.callee.object : undefined;
  return inner && bindIn(inner.type === 'AwaitExpression' ? inner.argument : inner);
}

export class InversifyBindings {
  private readonly creations: Placed[];
  private readonly groupsOfNewContainers: Set<string | undefined>;
  /** A class may be built that nothing binds. */
  readonly bindsByItself: boolean;
  /** Every container is created in the source, and keeps what is bound right after. */
  private readonly areAllInSight: boolean;

  constructor(private readonly sources: Sources) {
    this.creations = callsOfExport(sources, INVERSIFY, 'Container');
    this.groupsOfNewContainers = new Set(this.creations.map((it) => placeOfCreation(sources, it)?.group));
    this.bindsByItself = isMentioned(sources, INVERSIFY, /\b(autoBindInjectable|autobind)\b/);
    const isUnseen = /\bContainer\.merge\b|\bextends\s+Container\b/;
    this.areAllInSight = !isMentioned(sources, INVERSIFY, isUnseen) && callsOfMethod(sources, 'unbindAll').length === 0;
  }

  /** Whether a binding without a scope may be a singleton. */
  get mayHaveDefaultScope(): boolean {
    const hasOptions = (it: Placed): boolean => /\(\s*[\w$]|\.\.\./.test(this.sources.textAt(it));
    return (
      this.creations.length === 0 ||
      this.creations.some(hasOptions) ||
      isMentioned(this.sources, INVERSIFY, /\bdefaultScope\b/)
    );
  }

  /** Whether the destination makes the container build the class: `to(X)`, or `bind(X).toSelf()`. */
  buildsAt(destination: ClassDestination): boolean {
    const { call } = destination;
    if (!call || !bindIn(call.node)) return false;
    const [member] = this.sources.ancestorsOf(call);
    return methodAt(destination) === 'to' || (member !== undefined && accessedName(member) === 'toSelf');
  }

  /** `isBoundUnseen` if a package binds the class, to whichever container it is given. */
  placesFor(node: ClassNode, own: readonly ClassDestination[], isBoundUnseen: boolean): BindingPlace[] | undefined {
    const bound = own.filter((it) => this.buildsAt(it));
    const isBuiltUnbound = own.some((it) => methodAt(it) === 'resolve') || this.bindsByItself;
    const mayBeAnywhere = isBoundUnseen || (isBuiltUnbound && (bound.length === 0 || this.creations.length > 1));
    const beside = mayBeAnywhere ? undefined : this.besideItsOwn(bound);
    if (beside) return beside;
    const everywhere = this.areAllInSight ? placesOfCreations(this.sources, node, this.creations) : undefined;
    return everywhere?.map((it) => ({ ...it, receiver: `${it.receiver}.bind` }));
  }

  /** The places beside the class's own bindings. Undefined if one container could pass through two of them, or none. */
  private besideItsOwn(bound: readonly ClassDestination[]): BindingPlace[] | undefined {
    const first = bound.filter(({ call }) => call && calleeName(bindIn(call.node)) === 'bind');
    const places = first.flatMap((it) => this.placeOf(it) ?? []);
    if (places.length === 0 || places.length < first.length) return undefined;
    // A `rebind` adds nothing, so it has to be on a container that has the first binding.
    if (first.length < bound.length && this.creations.length > 1) return undefined;
    const isNew = ({ group }: BindingPlace): boolean => this.groupsOfNewContainers.has(group.replace(/\.bind$/, ''));
    const [older, newer] = [places.filter((it) => !isNew(it)), places.filter(isNew)];
    // A container that was created elsewhere could be reached from any other place too.
    const isAlone = new Set(older.map(({ group }) => group)).size <= 1;
    return isAlone && (older.length === 0 || newer.every((it) => this.isFilledOnlyHere(it))) ? places : undefined;
  }

  /** Undefined if the statement may run twice for one container. */
  private placeOf({ call, isDirect }: ClassDestination): BindingPlace | undefined {
    const { sources } = this;
    const bind = call && bindIn(call.node);
    if (!call || !bind || !isDirect || /\bunbind(Sync|Async)?\(/.test(sources.textOf(call.module))) return undefined;
    const above = sources.ancestorsOf(call);
    const around = above.findIndex(isFunction);
    const isInLoop = above.slice(0, around < 0 ? undefined : around).some(isLoop);
    const isInCallback = around >= 0 && /^(forEach|map)$/.test(calleeName(above[around + 1]) ?? '');
    const place = registrationPlaceAt(sources, call, sources.textAt({ module: call.module, node: bind.callee }));
    const hasLocalId =
      bind.arguments[0]?.type === 'Identifier' && !sources.of(call.module).bindings.has(bind.arguments[0].name);
    const isConstrained = place !== undefined && around >= 0 && /\.when\w*\(/.test(sources.textAt(place));
    // A function that binds one of many under an id may be called again, for the same container.
    const isInModule = calleeName(above[around + 1])?.endsWith('ContainerModule') === true;
    const mayRepeat =
      around >= 0 && !isInModule && this.requestsForMany().includes(writtenName(bind.arguments[0]) ?? '(');
    return place && !mayRepeat && !isInLoop && !isInCallback && !hasLocalId && !isConstrained
      ? { ...place, bind }
      : undefined;
  }

  /** The text of every `multiInject(…)` and `getAll(…)`. */
  private readonly requestsForMany = once(() =>
    this.sources.modules
      .flatMap((module) => this.sources.textOf(module).match(/\b(multiInject|[gG]etAll\w*)(<.*>)?\([^)]*/g) ?? [])
      .join(),
  );

  /** A test's own container, which it hands to no other code and loads no module into. */
  private isFilledOnlyHere({ module, receiver }: BindingPlace): boolean {
    const text = this.sources.textOf(module);
    const container = receiver.replace(/\.bind$/, '');
    const isHandedOn = [`(${container})`, `(${container},`, `, ${container})`].some((it) => text.includes(it));
    return module.file.role === 'test' && !isHandedOn && !/\.load(Sync|Async)?\(/.test(text);
  }
}
