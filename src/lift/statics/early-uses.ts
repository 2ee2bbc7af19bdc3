// Field initialisers run before the constructor binds a method, and before the shared instance has its name.
import type * as t from '@babel/types';
import type { Graph } from '../../graph/graph';
import { endOf, isCall, isMember, keyName, memberName, startOf } from '../../project/syntax';
import { firstName, isFunction, nodesIn } from '../../source/tree';
import { mentionAt, pathsTo, type Path } from './mentions';
import type { StaticClass } from './static-class';

/** The fields whose initialisers run code that may come back to the class. */
export function fieldsRunningCode(graph: Graph, { node, file, members }: StaticClass): t.Node[] {
  const isGetter = (it: t.Node): it is t.Node & { key: t.Node } => 'kind' in it && it.kind === 'get' && 'key' in it;
  const getters = new Set(nodesIn(file.program).flatMap((it) => (isGetter(it) ? [keyName(it.key, false)] : [])));
  // A constructor that is given nothing can only know the class if it is in this file, or imports it.
  const mayKnowClass = (callee: t.Node): boolean => {
    const binding = file.bindings.get(firstName(callee));
    return binding !== undefined && (binding.kind !== 'import' || graph.importCycles.has(node.module));
  };
  const runs = (it: t.Node): boolean => {
    if (it.type === 'NewExpression') return it.arguments.length > 0 || mayKnowClass(it.callee);
    return isCall(it) || it.type === 'TaggedTemplateExpression' || (isMember(it) && getters.has(memberName(it)));
  };
  return members.filter((member) => nodesIn(member, (it) => !isFunction(it)).some(runs));
}

/** Where the class refers to itself, by its name or as `this`. */
function selfReferences({ file, node, declaration, pathsToThis }: StaticClass): Path[] {
  return [...pathsTo(file, node.name).filter((path) => path.includes(declaration.body)), ...pathsToThis];
}

/** A field such as `static table = Commands.build()` may reach any code of the class. */
function runsOwnCodeEarly(subject: StaticClass, running: readonly t.Node[]): boolean {
  return selfReferences(subject).some(
    (path) => running.some((it) => path.includes(it)) && mentionAt(path, subject.names).wants === 'instance',
  );
}

/** Whether a field initialiser may read a method as a value. */
export function takesMethodEarly(subject: StaticClass, running: readonly t.Node[]): boolean {
  const isMethodName = (name: string | null): boolean =>
    name === null || subject.node.facts.methods.some((it) => it.name === name);
  const reachesFunctions = runsOwnCodeEarly(subject, running);
  return selfReferences(subject).some((path) => {
    const mention = mentionAt(path, subject.names);
    const takesMethod = mention.wants === 'instance' && mention.taken.some(isMethodName);
    return takesMethod && (reachesFunctions || !path.some(isFunction));
  });
}

/** Whether a field initialiser may run a function or a constructor of the file that uses the class at one of these places. */
export function mayUseFromOutsideEarly(subject: StaticClass, running: t.Node[], outside: Path[]): boolean {
  const { file, statement, members } = subject;
  const inFunctions = outside.filter((path) => path.some((it) => isFunction(it) || it.type === 'ClassBody'));
  if (running.length === 0 || inFunctions.length === 0) return false;
  if (inFunctions.some((path) => startOf(path[1] ?? statement) < startOf(statement))) return true;
  // A function below is hoisted, and a compiler may set static fields only once the class has its name.
  const runLater = runsOwnCodeEarly(subject, running) ? [] : members.filter(isFunction);
  const mayRunEarly = (path: Path): boolean =>
    startOf(path[1] ?? statement) < endOf(statement) && !runLater.some((it) => path.includes(it));
  return [...file.bindings.values()].some(
    (it) =>
      it.kind === 'function' && startOf(it.statement) > startOf(statement) && pathsTo(file, it.name).some(mayRunEarly),
  );
}
