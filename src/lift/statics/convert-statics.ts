import type { Graph } from '../../graph/graph';
import type { ClassNode } from '../../graph/types';
import { append, byPath } from '../../project/helpers/collections';
import { changedClass, type Change, type ChangedClass } from '../../source/change';
import { EditBuffer, type TextEdit } from '../../source/edit-buffer';
import { camelCase, Names } from '../../source/names';
import { Notes } from '../../source/notes';
import { dependenciesIn } from '../plan-lift';
import type { LiftOptions } from '../types';
import { convertClass } from './convert-class';
import { StaticRefusal, STATIC_REFUSALS } from './refusals';
import { hasOnlyStatics, readStaticClass } from './static-class';

/** The classes of only static members that have dependencies of the kinds that the options ask for. */
export function staticClassesOf(graph: Graph, options: LiftOptions = {}): ClassNode[] {
  return graph.classes.filter(
    (node) =>
      hasOnlyStatics(node) &&
      (options.only?.has(node.id) ?? true) &&
      !options.leftOut?.has(node.id) &&
      dependenciesIn(graph, node, options).length > 0,
  );
}

/** `instances` are the names that other classes have been given. */
function editsFor(graph: Graph, node: ClassNode, instances: Names): Map<string, TextEdit[]> {
  const subject = readStaticClass(graph, node);
  for (const name of [camelCase(node.name), `shared${node.name}`, `the${node.name}`]) {
    const edits = instances.isFree(name) && convertClass(graph, subject, name);
    if (!edits) continue;
    instances.claim([], name);
    return edits;
  }
  throw new StaticRefusal('name-taken', node.module.path);
}

/** Gives each of these classes one shared instance in place of its static members. A lift can then follow. */
export function convertStatics(graph: Graph, nodes: readonly ClassNode[]): Change {
  const instances = new Names();
  const byFile = new Map<string, TextEdit[]>();
  const classes: ChangedClass[] = [];
  const notes = new Notes(STATIC_REFUSALS);
  for (const node of nodes) {
    try {
      const edits = editsFor(graph, node, instances);
      for (const [path, own] of edits) for (const edit of own) append(byFile, path, edit);
      classes.push(changedClass(node, [...edits.keys()].sort()));
    } catch (error) {
      if (!(error instanceof StaticRefusal)) throw error;
      notes.refuse(`${node.name} stays static (${error.place})`, error);
    }
  }
  const files = [...byFile].map(([path, edits]) => {
    const before = graph.project.read(path);
    return { path, before, after: new EditBuffer(path, before.text).add(edits).toString() };
  });
  return { files: files.sort(byPath), classes, notes: [...notes] };
}
