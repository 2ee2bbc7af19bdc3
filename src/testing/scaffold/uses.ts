import type * as t from '@babel/types';
import { partsOfParameter } from '../../facts/parameters';
import type { Graph } from '../../graph/graph';
import { lineageOf } from '../../graph/hierarchy';
import type { ClassNode } from '../../graph/types';
import { obtain } from '../../project/helpers/collections';
import { memoise } from '../../project/helpers/memoise';
import {
  isCall,
  isMember,
  isPath,
  isTypeWrapper,
  keyName,
  memberName,
  stringOf,
  unwrap,
  type Call,
} from '../../project/syntax';
import { namesBoundBy } from '../../source/scope';
import type { SourceModule } from '../../source/source-module';
import { childrenOf, isFunction } from '../../source/tree';
import { codeOf, type ClassCode } from './class-code';
import { DependencyUse } from './dependency-use';
import { helperNamed } from './helper-functions';

/** Undefined for a value that does not come from the constructor's arguments. */
type Followed = DependencyUse | undefined;

/** The variables of each enclosing function, innermost first. */
type Locals = readonly Map<string, Followed>[];

function mark(use: Followed, flag: 'isHandedOn' | 'isRetyped' | 'isAwaited' | 'isIterated'): Followed {
  if (use) use[flag] = true;
  return use;
}

/** Follows the constructor's arguments through the fields and variables of a class and its bases. */
class UseFinder {
  readonly fields = new Map<string, DependencyUse>();
  /** Stands for `this`, so that `const self = this` and `const { db } = this` need no rules of their own. */
  private readonly self = new DependencyUse();
  private readonly scopeOf = memoise(
    (node: t.Function) => new Map<string, Followed>(namesBoundBy(node).map((name) => [name, undefined])),
  );
  private readonly runsAtOnce = new Set<t.Node>();
  private isConstructing = false;
  /** The file whose code is being read, and whether that is a function outside the class. */
  private place: { module: SourceModule; isHelper?: true } | undefined;
  /** What the constructor that is being read passes to its base. */
  private passedToBase: Followed[] | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly lineage: readonly ClassCode[],
    private readonly hasUnseenBase: boolean,
  ) {}

  run(given: readonly DependencyUse[]): void {
    // A method may use a field that a later one sets, and a base's constructor one that it is about to be given.
    for (let round = 0; round < 2; round += 1) {
      this.runsAtOnce.clear();
      let args: readonly Followed[] = given;
      for (const { constructor, fields, module } of this.lineage) {
        this.place = { module };
        [this.isConstructing, this.passedToBase] = [true, undefined];
        if (constructor) this.enter(constructor, [], args);
        const passesAll = !constructor || constructor.params[0]?.type === 'RestElement';
        if (!passesAll) args = this.passedToBase ?? [];
        for (const [name, value] of fields) this.store(name, this.visit(value, []));
      }
      // What is left goes to a base from a package.
      if (this.hasUnseenBase) for (const use of args) mark(use, 'isHandedOn');
      this.isConstructing = false;
      for (const { methods } of this.lineage) for (const [, method] of methods) this.enter(method, [], []);
    }
  }

  private enter(node: t.Function, outer: Locals, args: readonly Followed[]): void {
    mark(this.visit(node.body, this.bindParameters(node, outer, args)), 'isRetyped');
  }

  private bindParameters(node: t.Function, outer: Locals, args: readonly Followed[]): Locals {
    const locals = [this.scopeOf(node), ...outer];
    for (const [index, parameter] of node.params.entries()) this.bind(parameter, args[index], locals);
    return locals;
  }

  private store(name: string | null, use: Followed): void {
    if (name !== null && use && !this.fields.has(name)) this.fields.set(name, use);
  }

  private bind(wrapped: t.Node, use: Followed, locals: Locals): void {
    const target = unwrap(partsOfParameter(wrapped).target);
    if (wrapped.type === 'TSParameterProperty') this.store(keyName(target, false), use);
    if (target.type === 'Identifier' && use) {
      const scope = locals.find((it) => it.has(target.name));
      if (scope) scope.set(target.name, scope.get(target.name) ?? use);
    } else if (target.type === 'ObjectPattern') {
      for (const it of target.properties)
        if (it.type === 'ObjectProperty') this.bind(it.value, this.member(use, keyName(it.key, it.computed)), locals);
    } else if (target.type === 'ArrayPattern') mark(use, 'isIterated');
    else if (isMember(target)) {
      if (this.visit(target.object, locals) === this.self) this.store(memberName(target), use);
      else mark(use, 'isHandedOn');
    }
  }

  private member(owner: Followed, name: string | null): Followed {
    if (!owner || name === null) return undefined;
    return this.reached(
      owner === this.self ? this.fields.get(name) : obtain(owner.members, name, () => new DependencyUse()),
    );
  }

  private reached(use: Followed): Followed {
    if (use && this.isConstructing) use.isNeededAtOnce = true;
    return use;
  }

  /** Reads the code, and returns what its value stands for. */
  private visit(node: t.Node, locals: Locals): Followed {
    const of = (inner: t.Node): Followed => this.visit(inner, locals);
    if (isTypeWrapper(node)) return of(node.expression);
    if (isMember(node)) {
      if (node.computed) of(node.property);
      return this.member(of(node.object), memberName(node));
    }
    if (isCall(node) || node.type === 'NewExpression') return this.call(node, locals);
    if (isFunction(node)) return void this.later(() => this.enter(node, locals, []));
    switch (node.type) {
      case 'ThisExpression':
        return this.place?.isHelper ? undefined : this.self;
      case 'Identifier':
        return this.reached(locals.find((it) => it.has(node.name))?.get(node.name));
      case 'VariableDeclarator': {
        const use = node.init ? of(node.init) : undefined;
        if ('typeAnnotation' in node.id && node.id.typeAnnotation) mark(use, 'isRetyped');
        return void this.bind(node.id, use, locals);
      }
      case 'ReturnStatement':
      case 'SpreadElement':
      case 'ArrayExpression':
        return void childrenOf(node).forEach((it) => mark(of(it), 'isRetyped'));
      case 'AssignmentExpression': {
        const use = of(node.right);
        this.bind(node.left, use, locals);
        return use;
      }
      case 'LogicalExpression': {
        const [left, right] = [of(node.left), of(node.right)];
        return node.operator === '&&' ? right : (left ?? right);
      }
      case 'ConditionalExpression':
        return [node.test, node.consequent, node.alternate].map(of).slice(1).find(Boolean);
      case 'AwaitExpression':
        return mark(of(node.argument), 'isAwaited');
      case 'ForOfStatement':
        mark(of(node.right), 'isIterated');
        return void of(node.body);
      case 'ObjectProperty':
        return void mark(of(node.value), 'isHandedOn');
      case 'ClassExpression':
      case 'ClassDeclaration':
        return undefined;
      default:
        return void childrenOf(node).forEach(of);
    }
  }

  /** A function that the constructor only makes does not run while the class is built. */
  private later(read: () => void): void {
    const { isConstructing } = this;
    this.isConstructing = false;
    read();
    this.isConstructing = isConstructing;
  }

  private call(node: Call | t.NewExpression, locals: Locals): Followed {
    const callee = unwrap(node.callee);
    const method = isMember(callee) ? memberName(callee) : null;
    const receiver = isMember(callee) ? this.visit(callee.object, locals) : undefined;
    const [, key, descriptor] = node.arguments;
    if (isPath(callee, 'Object', 'defineProperty') && descriptor?.type === 'ObjectExpression') {
      for (const it of descriptor.properties)
        if (it.type === 'ObjectProperty') this.store(stringOf(key) ?? null, this.visit(it.value, locals));
      return undefined;
    }
    const args = node.arguments.map((it) => this.visit(it, locals));
    for (const use of args) mark(use, 'isRetyped');
    if (callee.type === 'Super') return void (this.passedToBase = args);
    if (method === 'call' && !receiver && args[0] === this.self) return void (this.passedToBase ??= args.slice(1));
    const owner = receiver === this.self ? this.lineage.find(({ methods }) => methods.has(method)) : undefined;
    const own = owner?.methods.get(method);
    if (owner && own) return void this.callOwn(own, owner.module, args);
    for (const use of args) mark(use, 'isHandedOn');
    if (callee.type === 'Identifier' && !locals.some((it) => it.has(callee.name)))
      this.callHelper(
        callee.name,
        node.arguments.map((it, index) => args[index] ?? this.packedIn(it, locals)),
      );
    if (receiver && /^(then|catch|finally)$/.test(method ?? '')) return void (receiver.isAwaited = true);
    const isIndirect = receiver !== this.self && /^(call|apply|bind)$/.test(method ?? '');
    const named = (): Followed => (isMember(callee) ? this.member(receiver, method) : this.visit(callee, locals));
    const called = isIndirect ? receiver : named();
    if (!called) return undefined;
    called.result ??= new DependencyUse();
    return method === 'bind' ? called : this.reached(called.result);
  }

  /** `{ io }` as an argument: an object whose members are the values in it. */
  private packedIn(node: t.Node, locals: Locals): Followed {
    const object = new DependencyUse();
    for (const it of node.type === 'ObjectExpression' ? node.properties : []) {
      if (it.type !== 'ObjectProperty') continue;
      const [name, use] = [keyName(it.key, it.computed), this.visit(it.value, locals)];
      if (name !== null && use && use !== this.self) object.members.set(name, use);
    }
    return object.members.size > 0 ? object : undefined;
  }

  /** What the constructor hands to a function of the project must be enough for that too, or no test could start. */
  private callHelper(name: string, args: readonly Followed[]): void {
    const { place } = this;
    const given = args.map((it) => (it === this.self ? undefined : it));
    const helper = place && this.isConstructing && given.some(Boolean) && helperNamed(this.graph, place.module, name);
    if (!helper || this.runsAtOnce.has(helper.node)) return;
    this.runsAtOnce.add(helper.node);
    this.place = { module: helper.module, isHelper: true };
    this.enter(helper.node, [], given);
    this.place = place;
  }

  /** The method's parameters stand for the arguments from here on, and it runs at once if the caller does. */
  private callOwn(method: t.Function, module: SourceModule, args: readonly Followed[]): void {
    const locals = this.bindParameters(method, [], args);
    if (!this.isConstructing || this.runsAtOnce.has(method)) return;
    this.runsAtOnce.add(method);
    const { place } = this;
    this.place = { module };
    this.visit(method.body, locals);
    this.place = place;
  }
}

export interface ArgumentUses {
  uses: DependencyUse[];
  /** By name, the fields that hold an argument or something got from one. */
  fields: ReadonlyMap<string, DependencyUse>;
}

/** What the class and its bases do with each of the first `count` arguments of `new`. */
export function usesOfArguments(graph: Graph, node: ClassNode, count: number): ArgumentUses {
  const uses = Array.from({ length: count }, () => new DependencyUse());
  const lineage = lineageOf(node);
  const code = lineage.map((it) => codeOf(graph, it));
  const finder = new UseFinder(graph, code, lineage.at(-1)?.base !== undefined);
  finder.run(uses);
  return { uses, fields: finder.fields };
}
