// Follows a class, as a value, to the calls that end up with it.
import type * as t from '@babel/types';
import { lineageOf } from '../../graph/hierarchy';
import type { ClassNode, Module } from '../../graph/types';
import { accessedName, propertyName } from '../../source/source-module';
import {
  callArguments,
  isCallOrNew,
  isFunction,
  isSpread,
  nodesIn,
  variablesIn,
  type CallOrNew,
} from '../../source/tree';
import { isInlineFunction } from '../../project/syntax';
import type { Placed, Sources } from '../reading/sources';
import { isHarmless, usesOf, type Use } from './uses';

/** Where one mention of a class leads. */
export interface ClassDestination extends Use {
  /** The call that is given it. Undefined if it goes where it cannot be followed. */
  call?: Placed<CallOrNew>;
  /** The innermost property on its way, such as `useClass`, with the object that has it. */
  key?: string;
  object?: t.Node;
  /** A parameter or a local variable held it, whose type may ask for the constructor as it is. */
  isRetyped?: true;
  /** The variables that held it on its way, each where it is read. */
  through: readonly Placed[];
  /** The mention itself is the call's argument. */
  isDirect: boolean;
}

/** How a value carries the class. */
type Carrier = Pick<ClassDestination, 'key' | 'object' | 'isRetyped' | 'through'> & {
  holds: 'class' | 'list' | 'other';
};

const PASSES_THROUGH = /^(SpreadElement|TS(As|Satisfies|NonNull)Expression|TSTypeAssertion|ObjectExpression)$/;
const VISITS_ITEMS = /^(forEach|map)$/;

class Follower {
  readonly found: ClassDestination[] = [];
  private readonly seen = new Set<t.Node>();

  constructor(private readonly sources: Sources) {}

  /** `origin` is the mention of the class that led to `at`. */
  follow(origin: Use, at: Use, start: Carrier): void {
    if (this.seen.has(at.node)) return;
    this.seen.add(at.node);
    const { module } = at;
    const carrier = { ...start, through: at === origin ? [] : [...start.through, at] };
    const end = (call?: CallOrNew): void => {
      const { holds, ...around } = carrier;
      const isDirect = origin === at && holds === 'class';
      this.found.push({ ...origin, ...around, isWhole: at.isWhole, call: call && { module, node: call }, isDirect });
    };
    if (at.isWhole) return end();
    const above = this.sources.ancestorsOf(at);
    let node = at.node;
    for (const [depth, parent] of above.entries()) {
      const isType = parent.type === 'TSTypeQuery' || parent.type === 'TSQualifiedName';
      if (isType || (carrier.holds === 'class' && isHarmless(node, parent))) return;
      if ('superClass' in parent && parent.superClass === node) return;
      if (isCallOrNew(parent)) {
        const parameter = parent.callee === node ? undefined : this.parameterFor({ module, node: parent }, node);
        return parameter
          ? this.followLocal(origin, parameter, carrier)
          : end(parent.callee === node ? undefined : parent);
      }
      if (parent.type === 'VariableDeclarator')
        return void (this.followVariable(origin, module, parent, carrier) || end());
      const item = carrier.holds === 'list' ? itemVariable(node, parent, above[depth + 1]) : undefined;
      if (item) return this.followLocal(origin, { module, ...item }, { ...carrier, holds: 'class' });
      if (parent.type === 'ArrayExpression') carrier.holds = listOf(node, carrier);
      else if (parent.type === 'ObjectProperty') {
        carrier.object ??= above[depth + 1];
        carrier.key ??= propertyName(parent);
        carrier.holds = 'other';
      } else if (parent.type === 'ArrowFunctionExpression' && parent.body === node) carrier.holds = 'other';
      // `flag ? A : B` is not a direct mention, and `isDirect` compares `origin` by identity.
      else if (parent.type === 'ConditionalExpression' && parent.test !== node) origin = { ...origin };
      else if (!PASSES_THROUGH.test(parent.type)) return end();
      node = parent;
    }
  }

  /** The parameter that gets this argument, where the callee is a top-level function of the project. */
  private parameterFor(call: Placed<CallOrNew>, argument: t.Node): Local | undefined {
    const declared = this.sources.declarationOf({ module: call.module, node: call.node.callee });
    const value = declared?.binding.declaration;
    const callee = value?.type === 'VariableDeclarator' && declared?.binding.kind === 'constant' ? value.init : value;
    const position = call.node.arguments.findIndex((it) => it === argument);
    const isShifted = call.node.arguments.slice(0, position + 1).some(isSpread);
    if (!declared || !callee || !isFunction(callee) || isShifted) return undefined;
    const name = callee.params[position];
    const readsArguments = /\barguments\b/.test(this.sources.textAt({ module: declared.module, node: callee }));
    return name?.type === 'Identifier' && !readsArguments
      ? { module: declared.module, name, scope: callee }
      : undefined;
  }

  private followVariable(origin: Use, module: Module, declarator: t.VariableDeclarator, carrier: Carrier): boolean {
    const { id } = declarator;
    if (id.type !== 'Identifier') return false;
    const binding = this.sources.of(module).bindings.get(id.name);
    if (binding?.declaration !== declarator || binding.kind === 'import') {
      const scope = this.sources.ancestorsOf({ module, node: declarator }).find(isFunction);
      if (scope) this.followLocal(origin, { module, name: id, scope }, carrier);
      return scope !== undefined;
    }
    for (const use of usesOf(this.sources, module, binding)) this.follow(origin, use, carrier);
    return true;
  }

  /** A namesake in an inner scope is followed too, which can only add destinations. */
  private followLocal(origin: Use, { module, name, scope }: Local, carrier: Carrier): void {
    const held: Carrier = name.typeAnnotation ? { ...carrier, isRetyped: true } : carrier;
    for (const node of variablesIn(scope))
      if (node !== name && node.name === name.name) this.follow(origin, { module, node }, held);
  }
}

interface Local {
  module: Module;
  name: t.Identifier;
  scope: t.Node;
}

const listOf = (item: t.Node, { holds }: Carrier): Carrier['holds'] =>
  holds === (item.type === 'SpreadElement' ? 'list' : 'class') ? 'list' : 'other';

/** The variable of `for (const item of list)` and of `list.forEach((item) => register(item))`. */
function itemVariable(list: t.Node, parent: t.Node, call: t.Node | undefined): Omit<Local, 'module'> | undefined {
  if (parent.type === 'ForOfStatement' && parent.right === list && parent.left.type === 'VariableDeclaration') {
    const name = parent.left.declarations[0]?.id;
    return name?.type === 'Identifier' ? { name, scope: parent } : undefined;
  }
  const [visitor] = VISITS_ITEMS.test(accessedName(parent) ?? '') ? callArguments(call) : [];
  const [name, ...others] = isInlineFunction(visitor) ? visitor.params : [];
  const isOnlyItem = name?.type === 'Identifier' && others.length < 2;
  return visitor && isOnlyItem ? { name, scope: visitor } : undefined;
}

/** Each place where the class is given to something. Building it, extending it and naming its type are not among them. */
export function destinationsOf(sources: Sources, node: ClassNode): ClassDestination[] {
  const binding = sources.bindingOf(node);
  const uses = [...(binding ? usesOf(sources, node.module, binding) : []), ...staticSelves(sources, node)];
  // Each is followed afresh: in `const provider = { provide: A, useClass: A }` both lead on, under different keys.
  return uses.flatMap((use) => {
    const follower = new Follower(sources);
    follower.follow(use, use, { holds: 'class', through: [] });
    return follower.found;
  });
}

/** In a static member, its own or one that it inherits, `this` is the class. */
function staticSelves(sources: Sources, node: ClassNode): Use[] {
  const isStatic = (it: t.Node): boolean => it.type === 'StaticBlock' || ('static' in it && it.static === true);
  const keepsThis = ({ type }: t.Node): boolean => type !== 'FunctionExpression' && type !== 'ClassBody';
  return lineageOf(node).flatMap((owner) => {
    const members = sources.syntaxOf(owner).members.filter(isStatic);
    const selves = members.flatMap((it) => nodesIn(it, keepsThis)).filter(({ type }) => type === 'ThisExpression');
    return selves.map((it) => ({ module: owner.module, node: it }));
  });
}
