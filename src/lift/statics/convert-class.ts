// Makes an ordinary class with one shared instance of a class of static members.
import type * as t from '@babel/types';
import type { Graph } from '../../graph/graph';
import { isEditable } from '../../graph/modules';
import { endOf, isNamed, lineOf, someNode, startOf } from '../../project/syntax';
import { dialectOfFile } from '../../source/dialect';
import { insertion, removal, replacement, type TextEdit } from '../../source/edit-buffer';
import { insertionAfter, lineRemovals, startsLine, startWithComments } from '../../source/lines';
import { parsedFile } from '../../source/parsed-files';
import { indentationAt, variableNames } from '../../source/tree';
import { fieldsRunningCode, mayUseFromOutsideEarly, takesMethodEarly } from './early-uses';
import { UseFollower } from './importers';
import { mentionAt, pathsTo, type Path } from './mentions';
import { StaticRefusal } from './refusals';
import { memberWithThis, nameOfMember, type StaticClass } from './static-class';

/**
 * The class names itself through `this` from now on, so that an instance with fakes never calls the shared one.
 * Returns the methods that must be bound for that, as they are handed over without their object.
 */
function pointAtThis(graph: Graph, subject: StaticClass, paths: readonly Path[], follower: UseFollower): string[] {
  const { file, declaration, node, names } = subject;
  const mentions = paths.map((path) => ({ path, mention: mentionAt(path, names) }));
  const takenByName = mentions.flatMap(({ mention }) => (mention.wants === 'instance' ? mention.taken : []));
  for (const name of [...subject.taken, ...takenByName]) follower.taken.add(name);
  const running = fieldsRunningCode(graph, subject);
  const takesEarly = takesMethodEarly(subject, running);
  const hasNameRead = (name: string): boolean =>
    node.facts.methods.some((it) => it.name === name && graph.observations.usesOf(it).has('named'));
  const bound = new Set<string>();
  const byName: Path[] = [];
  for (const { path, mention } of mentions) {
    const member = subject.members.find((it) => it === memberWithThis(path, declaration));
    const name = member?.type === 'ClassMethod' && member.kind === 'method' ? nameOfMember(member) : undefined;
    const isTaken = name !== undefined && (follower.taken.has(name) || follower.taken.has(null));
    // A method that uses `this` and is handed over may be meant to run on another object. A field runs before `bind`,
    // which also changes the method's `name`.
    const staysUnbound = isTaken && (subject.usingThis.has(member as t.Node) || takesEarly || hasNameRead(name));
    // `this: void` promises callers that the method needs no object.
    const declaresThis = member?.type === 'ClassMethod' && isNamed(member.params[0], 'this');
    const isPrivateTaken = member?.type === 'ClassPrivateMethod' && follower.taken.has(nameOfMember(member));
    const mentioned = path.at(-1);
    if (!member || !mentioned || mention.wants !== 'instance' || staysUnbound || declaresThis || isPrivateTaken)
      byName.push(path);
    else {
      follower.edit(file, replacement(mentioned, 'this'));
      if (isTaken) bound.add(name);
    }
  }
  const before = follower.uses;
  follower.followName(node.module, byName);
  const mayRunEarly = running.length > 0 && (follower.uses > before || graph.importCycles.has(node.module));
  if (mayRunEarly) throw new StaticRefusal('used-early', `${file.path}:${node.facts.line}`);
  return [...bound];
}

function withoutStatic({ file: { text }, members, declaration, emptyConstructor }: StaticClass): TextEdit[] {
  const keyword = (word: RegExp, from: t.Node, to: t.Node): TextEdit[] => {
    const match = word.exec(text.slice(startOf(from), startOf(to)));
    const start = startOf(from) + (match?.index ?? 0);
    return match ? [removal({ start, end: start + match[0].length })] : [];
  };
  return [
    ...members.flatMap((member) => keyword(/\bstatic\b[ \t]*/, member, member.key)),
    ...keyword(/\babstract\s+/, declaration, declaration.body),
    ...lineRemovals(text, emptyConstructor ? [emptyConstructor] : []),
  ];
}

/** A strict compiler asks of an instance's field, though not of a static one, that it be set at once. */
function definiteFields({ node, members }: StaticClass): TextEdit[] {
  if (node.module.facts.types !== 'typescript' || !node.module.settings.checksNull) return [];
  return members.flatMap((it) => {
    if (it.type !== 'ClassProperty' && it.type !== 'ClassPrivateProperty') return [];
    const isExcused = it.value || it.optional || it.definite || ('declare' in it && it.declare);
    return it.typeAnnotation && !isExcused ? insertion(startOf(it.typeAnnotation), '!') : [];
  });
}

function bindingConstructor(graph: Graph, { file, members }: StaticClass, bound: readonly string[]): TextEdit[] {
  const first = members.find((it) => it.type.endsWith('Method'));
  if (!first || bound.length === 0) return [];
  const { indent, newline, semicolon, afterName } = dialectOfFile(graph.project, file);
  const margin = indentationAt(file.text, startOf(first));
  const access = (name: string): string =>
    /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`;
  const bind = (name: string): string => `this${access(name)} = this${access(name)}.bind(this)`;
  // In `class A { static a() {} }`, the start of the method's line is outside the class.
  if (!startsLine(file.text, startOf(first))) {
    const statements = bound.map(bind).join('; ');
    return [insertion(startOf(first), `constructor${afterName}() { ${statements}${semicolon} } `)];
  }
  const binds = bound.map((name) => `${margin}${indent}${bind(name)}${semicolon}`);
  const lines = [`constructor${afterName}() {`, ...binds, `${margin}}`, '', margin];
  const at = startWithComments(file, first as t.Node as t.Statement);
  return [insertion(at + (/^[ \t]*/.exec(file.text.slice(at))?.[0].length ?? 0), lines.join(newline))];
}

/** Right below the class, so that its fields get their values when they did. */
function declareInstance(graph: Graph, subject: StaticClass, instance: string, isExported: boolean): TextEdit[] {
  const { file, node, statement, declaration, isExpression } = subject;
  const { newline, semicolon, padding, typesExports } = dialectOfFile(graph.project, file);
  const exports = isExported && node.module.facts.format === 'esm';
  // The compiler accepts a call of an `asserts` method only through a name with a declared type.
  const asserts = someNode(declaration.body, (it) => it.type === 'TSTypePredicate' && it.asserts === true);
  const type = asserts || (exports && typesExports) ? `: ${node.name}` : '';
  const line = `${exports ? 'export ' : ''}const ${instance}${type} = new ${node.name}()${semicolon}`;
  if (!isExpression) return [insertionAfter(file.text, statement, ['', line], newline)];
  const exported = `module.exports = {${padding}${node.name}, ${instance}${padding}}${semicolon}`;
  return [
    removal({ start: startOf(statement), end: startOf(declaration) }),
    { start: endOf(declaration), end: endOf(statement), text: ['', '', line, '', exported].join(newline) },
  ];
}

/** Throws unless every use of the class has been followed, and is in a file that may be edited. */
function checkAllUsesFollowed(graph: Graph, { node }: StaticClass, { exporters, edits, uses }: UseFollower): void {
  const { project, doubles, modules } = graph;
  const isEntry = [...exporters].find((it) => project.entryPoints.includes(it.path));
  // A test that hands the class to `spyOn` has been followed like any other use.
  // So has `Users.find(id)`, which counts as an escape because it might be a list's `find`.
  const unseen = node.unseenCallers.find(({ kind, place, isFollowed }) => {
    const isFileFollowed = place === node.module.path || edits.has(place);
    const isAccounted = modules.get(place)?.file.role === 'test' || (isFollowed === true && isFileFollowed);
    return kind !== 'escape' || !isAccounted;
  });
  const unseenIn = unseen?.place ?? isEntry?.path;
  // A class that nothing is seen to use is loaded by a framework.
  if (unseenIn !== undefined || node.isPublic || uses === 0)
    throw new StaticRefusal('unseen-use', unseenIn ?? node.module.path);
  const paths = new Set([node.module.path, ...[...exporters].map((it) => it.path)]);
  const mock = doubles.runs.all.find(
    ({ kind, targets }) =>
      kind !== 'member' && kind !== 'reset' && targets !== 'any' && targets.some((it) => paths.has(it)),
  );
  if (mock) throw new StaticRefusal('mocked-module', mock.file);
  const outside = [...edits.keys()].find((path) => !isEditable(graph, path));
  if (outside) throw new StaticRefusal('outside-selection', outside);
}

/** The edits by file, or undefined if the name is taken in one of them. Throws a `StaticRefusal`. */
export function convertClass(
  graph: Graph,
  subject: StaticClass,
  instance: string,
): Map<string, TextEdit[]> | undefined {
  const { node, file, statement, declaration } = subject;
  const follower = new UseFollower(graph, subject, instance);
  const paths = pathsTo(file, node.name).filter((path) => path.at(-1) !== declaration.id);
  const inside = paths.filter((path) => path.includes(declaration.body));
  const outside = paths.filter((path) => !path.includes(declaration.body));
  follower.followName(node.module, outside);
  if (mayUseFromOutsideEarly(subject, fieldsRunningCode(graph, subject), outside))
    throw new StaticRefusal('used-early', `${file.path}:${lineOf(statement)}`);
  if (subject.isExpression) follower.followExport(node.module, '=');
  else if (statement.type === 'ExportDefaultDeclaration') follower.followExport(node.module, 'default');
  else if (statement.type === 'ExportNamedDeclaration') follower.followExport(node.module, node.name);
  checkAllUsesFollowed(graph, subject, follower);

  const bound = pointAtThis(graph, subject, inside, follower);
  follower.edit(
    file,
    ...bindingConstructor(graph, subject, bound),
    ...withoutStatic(subject),
    ...definiteFields(subject),
    ...declareInstance(graph, subject, instance, follower.exporters.has(node.module)),
  );
  const isUsed = (path: string): boolean => variableNames(parsedFile(graph.project, path).program).has(instance);
  const isExported = [...follower.exporters].some((it) => graph.resolver.index.exportsOf(it).named.has(instance));
  return isExported || [...follower.edits.keys()].some(isUsed) ? undefined : follower.edits;
}
