import type { Graph } from '../../graph/graph';
import type { ClassNode } from '../../graph/types';
import { UserError } from '../../project/user-error';
import { changedClass, type Codemod, type FileChange } from '../../source/change';
import { Programs } from '../../types/programs';
import { declareInterface, mentionsOf } from './declaration';
import { InterfaceExtraction, type Retyping } from './extraction';
import { InterfaceFiles } from './interface-file';
import type { Retyper } from './members';
import { nominalDependenciesOf } from './nominal-dependencies';
import { SlotOrigins } from './origins';
import { retype } from './retype';
import { nodeKey } from './slots';

/** Plans `unnew extract-interface`. The classes of the change are the dependants that are retyped. */
export function extractInterface(graph: Graph, node: ClassNode, name?: string): Codemod {
  const extraction = new InterfaceExtraction(graph, node, new Programs(graph), name);
  return (leftOut) => {
    const { retyping, dependants, notes } = extraction.plan(leftOut);
    return { files: write(graph, retyping ? [retyping] : []), classes: dependants, notes };
  };
}

/** Extracts an interface wherever no plain object can be given to one of these. The classes of the change get one. */
export function extractInterfacesFor(graph: Graph, dependants: readonly ClassNode[]): Codemod {
  const programs = new Programs(graph);
  const plans = nominalDependenciesOf(graph, programs, dependants).map((node) => {
    const command = `\`unnew extract-interface ${node.id}\``;
    try {
      const { notes, ...planned } = new InterfaceExtraction(graph, node, programs, undefined).plan(new Set());
      const more = notes.length > 1 ? ` ${command} lists ${notes.length - 1} more.` : '';
      return { node, ...planned, notes: notes.slice(0, 1).map((note) => note + more) };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      const notes = [`${node.name} gets no interface. ${command} says: ${error.message}.`];
      return { node, retyping: undefined, dependants: [], notes };
    }
  });
  return (leftOut) => {
    const chosen = plans.filter(({ node }) => !leftOut.has(node.id));
    const extracted = chosen.filter(({ retyping }) => retyping);
    const classes = extracted.map(({ node, dependants: retyped }) => {
      const files = retyped.flatMap((it) => it.files);
      return changedClass(node, files);
    });
    const retypings = extracted.flatMap(({ retyping }) => retyping ?? []);
    const summary =
      retypings.length > 0 ? [`Interfaces for fakes: ${retypings.map(({ name }) => name).join(', ')}.`] : [];
    return { files: write(graph, retypings), classes, notes: [...summary, ...chosen.flatMap(({ notes }) => notes)] };
  };
}

function write({ project }: Graph, retypings: readonly Retyping[]): FileChange[] {
  const declare = (retyping: Retyping, files: InterfaceFiles): number[] => {
    const { subject, name, members } = retyping;
    const others = retypings.filter((it) => it !== retyping);
    return declareInterface(subject, name, members, files.of(subject.declaration), retyperFor(others));
  };
  const files = new InterfaceFiles(project);
  // An interface copies signatures that another's extraction retypes, so it is written last. A dry run of it tells
  // which type parameters it will have.
  const scratch = new InterfaceFiles(project);
  for (const each of retypings) retype(each.records, { name: each.name, typeArguments: declare(each, scratch) }, files);
  for (const each of retypings) declare(each, files);
  return files.finish();
}

/** `get mailer() { return this.sender; }` gives an interface once the field holds one. */
function retyperFor(retypings: readonly Retyping[]): Retyper {
  return (inferred, member) =>
    retypings.reduce((type, { subject, name, records }) => {
      const renamed = type.replace(mentionsOf(subject.declaration.name?.text ?? name), () => name);
      const source = member.getSourceFile();
      if (renamed === type || subject.program.getSourceFile(source.fileName) !== source) return type;
      const origins = new Set(new SlotOrigins(subject).ofDeclaration(member).map(nodeKey));
      return records.some(({ slot }) => origins.has(nodeKey(slot))) ? renamed : type;
    }, inferred);
}
