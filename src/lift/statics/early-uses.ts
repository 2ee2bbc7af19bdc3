// Field initialisers run before the constructor binds a method, and before the shared instance has its name.
import { endOf, startOf } from '../../facts/syntax';
import { isFunction } from '../../source/tree';
import { mentionAt, pathsTo, type Path } from './mentions';
import { runsCode, type StaticClass } from './static-class';

/** Where the class refers to itself, by its name or as `this`. */
function selfReferences({ file, node, declaration, pathsToThis }: StaticClass): Path[] {
  return [...pathsTo(file, node.name).filter((path) => path.includes(declaration.body)), ...pathsToThis];
}

/** A field such as `static table = Commands.build()` may reach any code of the class. */
function runsOwnCodeEarly(subject: StaticClass): boolean {
  const running = subject.members.filter(runsCode);
  return selfReferences(subject).some(
    (path) => running.some((it) => path.includes(it)) && mentionAt(path, subject.names).wants === 'instance',
  );
}

/** Whether a field initialiser may read a method as a value. */
export function takesMethodEarly(subject: StaticClass): boolean {
  const isMethodName = (name: string | null): boolean =>
    name === null || subject.node.facts.methods.some((it) => it.name === name);
  const reachesFunctions = runsOwnCodeEarly(subject);
  return selfReferences(subject).some((path) => {
    const mention = mentionAt(path, subject.names);
    const takesMethod = mention.wants === 'instance' && mention.taken.some(isMethodName);
    return takesMethod && (reachesFunctions || !path.some(isFunction));
  });
}

/** Whether a field initialiser may call a function of the file that uses the class at one of these places. */
export function mayUseFromOutsideEarly(subject: StaticClass, outside: readonly Path[]): boolean {
  const { file, statement, members } = subject;
  const inFunctions = outside.filter((path) => path.some(isFunction));
  if (!subject.runsCodeEarly || inFunctions.length === 0) return false;
  if (inFunctions.some((path) => startOf(path[1] ?? statement) < startOf(statement))) return true;
  // A function below is hoisted, and a compiler may set static fields only once the class has its name.
  const runLater = runsOwnCodeEarly(subject) ? [] : members.filter(isFunction);
  const mayRunEarly = (path: Path): boolean =>
    startOf(path[1] ?? statement) < endOf(statement) && !runLater.some((it) => path.includes(it));
  return [...file.bindings.values()].some(
    (it) =>
      it.kind === 'function' && startOf(it.statement) > startOf(statement) && pathsTo(file, it.name).some(mayRunEarly),
  );
}
