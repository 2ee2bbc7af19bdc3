import type * as t from '@babel/types';
import type { Graph } from '../../graph/graph';
import type { ClassNode } from '../../graph/types';
import { keyName } from '../../project/syntax';
import { syntaxOfClass } from '../../source/class-syntax';
import type { SourceModule } from '../../source/source-module';
import { isFunction, isHiddenMember, nodesIn, pathTo } from '../../source/tree';

/** The parts of a class that run on an instance, whether it is written with `class` or with prototypes. */
export interface ClassCode {
  module: SourceModule;
  constructor: t.Function | undefined;
  /** The initialisers that are not functions. */
  fields: [string | null, t.Node][];
  /** A setter is under `set name`. */
  methods: Map<string | null, t.Function>;
  /** The members that are private or protected. */
  hidden: Set<string | null>;
}

export function codeOf(graph: Graph, node: ClassNode): ClassCode {
  const { facts } = node;
  const { module, members, function: constructor } = syntaxOfClass(graph, node);
  const { program } = module;
  const functionAt = (start: number): t.Function | undefined =>
    pathTo(program, start)
      .filter((it) => it.start === start && it !== program)
      .map((it) => nodesIn(it, (inner) => !isFunction(inner)).find(isFunction))
      .findLast(Boolean);
  const code: ClassCode = { module, constructor, fields: [], methods: new Map(), hidden: new Set() };
  for (const member of members) {
    if (!('key' in member)) continue;
    const name = keyName(member.key, 'computed' in member && member.computed);
    if (isHiddenMember(member)) code.hidden.add(name);
    if (member.static || member === constructor) continue;
    if (isFunction(member)) code.methods.set(member.kind === 'set' ? `set ${name}` : name, member);
    else if ('value' in member && member.value && isFunction(member.value)) code.methods.set(name, member.value);
    else if ('value' in member && member.value) code.fields.push([name, member.value]);
  }
  // Those that are put on the prototype, outside any class body.
  for (const { name, start, static: isStatic } of facts.methods) {
    if (isStatic || code.methods.has(name) || (facts.form === 'class' && start < facts.end)) continue;
    const method = functionAt(start);
    if (method) code.methods.set(name, method);
  }
  return code;
}
