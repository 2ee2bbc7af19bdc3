import { ts } from 'ts-morph';
import type { Graph } from '../../graph/graph';
import type { ClassNode } from '../../graph/types';
import { toProjectPath } from '../../project/paths';
import { containedTypes, isHiddenSymbol, objectFlagsOf } from '../../types/nodes';
import type { Programs } from '../../types/programs';

/** Enough for `{ createMailer?: () => Promise<Mailer> }`. */
const DEEPEST_TYPE = 5;

/**
 * The project's classes that these constructors take, or take functions for, and that have a private or protected
 * member. The compiler accepts no plain object in the place of such a class.
 */
export function nominalDependenciesOf(graph: Graph, programs: Programs, dependants: readonly ClassNode[]): ClassNode[] {
  const found = new Set<ClassNode>();
  for (const dependant of dependants) {
    const program = programs.of(dependant.module);
    const declaration = program && programs.declarationIn(program, dependant);
    if (!declaration) continue;
    const checker = program.getTypeChecker();
    const parameters = declaration.members.filter(ts.isConstructorDeclaration).flatMap((it) => it.parameters);
    for (const type of parameters.flatMap((it) => classesIn(checker, checker.getTypeAtLocation(it), DEEPEST_TYPE))) {
      const node = type.getProperties().some(isHiddenSymbol) ? classNodeOf(graph, type) : undefined;
      if (node && node !== dependant) found.add(node);
    }
  }
  return graph.classes.filter((node) => found.has(node));
}

function classesIn(checker: ts.TypeChecker, type: ts.Type, depth: number): ts.Type[] {
  const declared = objectFlagsOf(type) & ts.ObjectFlags.Reference ? (type as ts.TypeReference).target : type;
  const isOwnClass = declared.isClass() && !declared.symbol.valueDeclaration?.getSourceFile().isDeclarationFile;
  if (isOwnClass || depth === 0) return isOwnClass ? [declared] : [];
  // Many dependencies are lifted as the members of one object.
  const members = objectFlagsOf(type) & ts.ObjectFlags.Anonymous && !type.aliasSymbol ? type.getProperties() : [];
  // `typeof Mailer` gives an instance only to whoever builds one.
  if (!type.isUnion() && type.getConstructSignatures().length > 0) return [];
  const held = [...containedTypes(checker, type), ...members.map((it) => checker.getTypeOfSymbol(it))];
  return (type.isUnion() ? type.types : held).flatMap((part) => classesIn(checker, part, depth - 1));
}

function classNodeOf({ project, modules }: Graph, { symbol }: ts.Type): ClassNode | undefined {
  const declaration = symbol.valueDeclaration;
  const module = declaration && modules.get(toProjectPath(project.root, declaration.getSourceFile().fileName));
  const isEditable = module?.file.selected && module.file.role === 'source' && module.facts.types === 'typescript';
  return isEditable ? module.classes.find(({ facts }) => facts.end === declaration?.end) : undefined;
}
