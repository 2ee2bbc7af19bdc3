import type * as t from '@babel/types';
import type { Graph } from '../../graph/graph';
import type { ClassNode } from '../../graph/types';
import { keyName, lineOf, someNode, startOf } from '../../project/syntax';
import { syntaxOfClass } from '../../source/class-syntax';
import { isModuleExports } from '../../source/module-exports';
import type { SourceModule } from '../../source/source-module';
import { isFunction, pathTo, walk } from '../../source/tree';
import { mentionAt, type Path } from './mentions';
import { StaticRefusal } from './refusals';

export type StaticMember =
  t.ClassMethod | t.ClassPrivateMethod | t.TSDeclareMethod | t.ClassProperty | t.ClassPrivateProperty;

/** A class of static members, as it is written. */
export interface StaticClass {
  node: ClassNode;
  file: SourceModule;
  declaration: t.Class;
  statement: t.Statement;
  /** It is written as `module.exports = class X {}`. */
  isExpression: boolean;
  members: StaticMember[];
  names: ReadonlySet<string>;
  /** `private constructor() {}`, which only keeps people from building it. */
  emptyConstructor: t.ClassMethod | undefined;
  /** The members that use `this`. */
  usingThis: Set<t.Node>;
  /** Those that are read as values through `this`. */
  taken: (string | null)[];
  /** Each `this` that stands for the class. */
  pathsToThis: Path[];
}

export const nameOfMember = (member: StaticMember): string => keyName(member.key, false) ?? '';

/** From facts alone: nothing builds or extends it, and it has static methods or fields and no others. */
export function hasOnlyStatics({ facts, base, callers, subclasses }: ClassNode): boolean {
  const isAlone = base === undefined && subclasses.length === 0 && callers.length === 0;
  const isPlain = facts.form === 'class' && !facts.local && facts.name !== '' && facts.decorators.length === 0;
  return isAlone && isPlain && facts.fields.length === 0 && facts.methods.every((it) => it.static);
}

/** The member of the class whose `this` is in force at the end of the path, if any is. */
export function memberWithThis(path: Path, { body }: t.Class): t.Node | undefined {
  const binds = (it: t.Node): boolean =>
    /^(Class\w*Property|StaticBlock)$/.test(it.type) || (isFunction(it) && it.type !== 'ArrowFunctionExpression');
  const nearest = path.findLast(binds);
  return body.body.find((it) => it === nearest);
}

function isConvertible(member: t.Node, siblings: readonly t.Node[]): member is StaticMember {
  if (!/^(Class(Private)?(Method|Property)|TSDeclareMethod)$/.test(member.type)) return false;
  const { key, decorators, static: isStatic } = member as StaticMember;
  // Without `static` before it, a `*` or a `[` would continue a field on the line above that has no semicolon.
  const beginsWithSign =
    ('computed' in member && member.computed) || ('generator' in member && member.generator && !member.async);
  // Only a static field may have the type `unique symbol`.
  if (someNode(member, (it) => it.type === 'TSTypeOperator' && it.operator === 'unique')) return false;
  const followsField = siblings[siblings.indexOf(member) - 1]?.type.endsWith('Property');
  return (
    !!isStatic && !decorators?.length && !(beginsWithSign && followsField) && keyName(key, false) !== 'constructor'
  );
}

export function readStaticClass(graph: Graph, node: ClassNode): StaticClass {
  const { module: file, node: declaration, path, members: all } = syntaxOfClass(graph, node);
  const refusal = (at: t.Node | undefined): StaticRefusal =>
    new StaticRefusal('irregular-class', `${file.path}:${at ? lineOf(at) : node.facts.line}`);
  const [statement, parent] = [path[1] as t.Statement, path.at(-2)];
  if (isFunction(declaration)) throw refusal(undefined);
  const isExpression = path.length === 4 && parent?.type === 'AssignmentExpression' && isModuleExports(parent.left);
  const isTopLevel = isExpression
    ? !file.bindings.has(node.name)
    : file.bindings.get(node.name)?.declaration === declaration;
  if (!isTopLevel || !declaration.id || declaration.typeParameters || declaration.implements?.length)
    throw refusal(declaration);

  const emptyConstructor = all.find(
    (it): it is t.ClassMethod =>
      it.type === 'ClassMethod' && it.kind === 'constructor' && it.params.length + it.body.body.length === 0,
  );
  const members = all.filter((it) => isConvertible(it, all));
  const other = all.find((it) => it !== emptyConstructor && !members.includes(it as StaticMember));
  if (other) throw refusal(other);

  const names = new Set(members.map(nameOfMember));
  const subject = { node, file, declaration, statement, isExpression, members, names, emptyConstructor };
  const found: StaticClass = { ...subject, usingThis: new Set(), taken: [], pathsToThis: [] };
  walk(declaration.body, (inner) => {
    if (inner.type !== 'ThisExpression' && inner.type !== 'Super') return;
    const here = pathTo(file.program, startOf(inner));
    const member = memberWithThis(here, declaration);
    if (!member) return;
    const mention = mentionAt(here, names);
    if (inner.type === 'Super' || mention.wants !== 'instance') throw refusal(inner);
    found.usingThis.add(member);
    found.taken.push(...mention.taken);
    found.pathsToThis.push(here);
  });
  return found;
}
