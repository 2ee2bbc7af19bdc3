import path from 'node:path';
import { ts } from 'ts-morph';
import type { Graph } from '../../graph/graph';
import type { ClassNode } from '../../graph/types';
import { present } from '../../project/helpers/present';
import { toProjectPath } from '../../project/paths';
import { UserError } from '../../project/user-error';
import type { ChangedClass } from '../../source/change';
import { isHidden, pastAliases } from '../../types/nodes';
import type { Programs } from '../../types/programs';
import { existingInterface } from './declaration';
import { runtimeUseOf } from './decorators';
import { Flows, type SlotRecord } from './flows';
import { Scan } from './scan';
import { classNameAt, holderOf, type Slot } from './slots';
import { Subject } from './subject';

/** The reason of a slot whose class the caller left out. It gets no note, as the summary lists those classes. */
const LEFT_OUT = '';

/** What one extraction is to write. */
export interface Retyping {
  subject: Subject;
  name: string;
  members: ReadonlySet<string>;
  records: SlotRecord[];
}

/** Finds the places that can take an interface instead of one class, and the members that it needs for them. */
export class InterfaceExtraction {
  private readonly flows = new Flows();
  private readonly subject: Subject;
  private readonly name: string;

  constructor(
    private readonly graph: Graph,
    private readonly node: ClassNode,
    private readonly programs: Programs,
    name: string | undefined,
  ) {
    const reaching = programs
      .reaching(node.module)
      .map(({ program, sources }) => ({ subject: new Subject(program, this.declarationIn(program)), sources }));
    this.subject = present(reaching[0], `a program that compiles ${node.module.path}`).subject;
    this.name = name ?? defaultName(node, graph);
    existingInterface(this.subject, this.name);
    for (const { subject, sources } of reaching) {
      const scan = new Scan(subject, this.flows, (it) => this.placeOf(it));
      for (const source of sources) {
        const file = graph.modules.get(this.pathOf(source))?.file;
        scan.file(source, file?.role === 'source' && file.selected);
      }
    }
  }

  plan(leftOut: ReadonlySet<string>): { retyping?: Retyping; dependants: ChangedClass[]; notes: string[] } {
    const { node, name, subject } = this;
    const { retyped, kept } = this.flows.solve((record) =>
      leftOut.has(this.dependantOf(record.slot).id) ? LEFT_OUT : this.obstacleTo(record),
    );
    const notes = [...kept].flatMap(([{ slot }, why]) =>
      why === LEFT_OUT ? [] : `${this.placeOf(slot)} keeps the type ${node.name}: ${why}.`,
    );
    const members = new Set(retyped.flatMap((record) => [...record.members]));
    if (retyped.length === 0 || (members.size === 0 && !existingInterface(subject, name))) {
      if (retyped.length > 0)
        notes.push(`No dependant uses a member of ${node.name}, so its interface would be empty.`);
      else if (kept.size === 0)
        notes.push(
          `No parameter has the type ${node.name}. If a class builds it with \`new\`, run \`unnew lift\` first.`,
        );
      return { dependants: [], notes };
    }
    // What receives an instance comes before what hands it on, so that each first part of the list works.
    const dependants = retyped.toReversed().map(({ slot }) => this.dependantOf(slot));
    return {
      retyping: { subject, name, members, records: retyped },
      dependants: [...new Map(dependants.map((it) => [it.id, it])).values()],
      notes: [...new Set(notes)],
    };
  }

  private obstacleTo({ slot, subject }: SlotRecord): string | undefined {
    const source = slot.getSourceFile();
    const module = this.graph.modules.get(this.pathOf(source));
    const holder = holderOf(slot);
    const because = (why: string): string => `${this.placeOf(slot)} ${why}`;
    if (!module?.file.selected) return because('receives it, and is outside the files to edit');
    if (ts.findAncestor(slot, (it) => it === subject.declaration)) return because('receives it, in the class itself');
    const use = classNameAt(slot);
    const sameName = pastAliases(
      subject.checker,
      subject.checker.resolveName(this.name, slot, ts.SymbolFlags.All, false),
    );
    const isTaken = sameName?.declarations?.[0]?.getSourceFile() !== subject.declaration.getSourceFile();
    if (sameName && isTaken && ts.isIdentifier(use))
      return because(`has another ${this.name} in scope (choose a name with --name)`);
    const end = ts.findAncestor(holder, ts.isClassLike)?.end;
    const owner = module.classes.find(({ facts }) => facts.end === end);
    const runtimeUse = runtimeUseOf(subject, slot);
    // Subclasses would inherit an `@Inject` by its position, whatever their own parameters are.
    if (runtimeUse === 'unknown' || (runtimeUse !== 'none' && owner?.subclasses.length)) {
      return because('has a decorator, which may read the type at run time');
    }
    const isMember = ts.isClassElement(holder) || ts.isParameterPropertyDeclaration(holder, holder.parent);
    return owner?.isPublic && isMember && !isHidden(holder, ts.ModifierFlags.Private)
      ? because('shows it to users of the package, who may need any member')
      : undefined;
  }

  private dependantOf(slot: Slot): ChangedClass {
    const file = this.pathOf(slot.getSourceFile());
    const statement = ts.findAncestor(slot, (it) => ts.isSourceFile(it.parent)) ?? slot;
    const named = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : statement;
    const name = (named as ts.NamedDeclaration).name?.getText() ?? path.posix.basename(file);
    return { id: `${file}#${name}`, name, file, files: [...new Set([file, this.node.module.path])], liftedSites: 0 };
  }

  private declarationIn(program: ts.Program): ts.ClassDeclaration {
    const { name, module } = this.node;
    const declaration = this.programs.declarationIn(program, this.node);
    if (!declaration)
      throw new UserError(
        `${module.path}: ${name} is not a class declaration at the top level, so it has no place for an interface`,
      );
    if (declaration.getSourceFile().statements.some((it) => ts.isExportAssignment(it) && it.isExportEquals)) {
      throw new UserError(`${module.path} uses \`export =\`, so it cannot export an interface too`);
    }
    return declaration;
  }

  private pathOf(source: ts.SourceFile): string {
    return toProjectPath(this.graph.project.root, source.fileName);
  }

  private placeOf(node: ts.Node): string {
    const source = node.getSourceFile();
    return `${this.pathOf(source)}:${source.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
  }
}

/** `IMailer` where most of the interfaces that the project's classes implement are named so. */
function defaultName({ name }: ClassNode, { classes, resolver }: Graph): string {
  const implemented = classes
    .flatMap(({ module, facts }) => facts.implements.flatMap((id) => resolver.resolve(module, id)))
    .flatMap((referent) => (referent.kind === 'type' ? referent.name : []));
  const prefixed = implemented.filter((it) => /^I[A-Z][a-z]/.test(it));
  return prefixed.length * 2 > implemented.length ? `I${name}` : `${name}Interface`;
}
