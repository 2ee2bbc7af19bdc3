import { ts } from 'ts-morph';
import type { Graph } from '../../graph/graph';
import type { ClassNode } from '../../graph/types';
import type { Dialect } from '../../source/dialect';
import { nodesUnder } from '../../types/nodes';
import { Programs } from '../../types/programs';
import type { RunnerApi } from './runner';
import { TypeNames } from './type-names';
import { TypedFakes } from './typed-fakes';

export interface TypedConstructor {
  fakes: TypedFakes;
  isGeneric: boolean;
  /** Up to a rest parameter. */
  parameters: { name: string; type: ts.Type; isOptional: boolean }[];
}

/** The constructor as the compiler sees it. Undefined if no tsconfig.json compiles the class. */
export function typedConstructorOf(
  graph: Graph,
  node: ClassNode,
  api: RunnerApi,
  dialect: Dialect,
): TypedConstructor | undefined {
  const programs = new Programs(graph);
  const program = programs.of(node.module);
  const source = program && programs.sourceIn(program, node.module);
  const declaration =
    source && [...nodesUnder(source)].filter(ts.isClassLike).find(({ end }) => end === node.facts.end);
  if (!program || !source || !declaration) return undefined;
  const checker = program.getTypeChecker();
  const symbol = checker.getTypeAtLocation(declaration).getSymbol();
  // The last overload is the one that `ConstructorParameters` names.
  const signature = symbol && checker.getTypeOfSymbol(symbol).getConstructSignatures().at(-1);
  const parameters = (signature?.parameters ?? []).flatMap((it) => {
    const own = it.valueDeclaration && ts.isParameter(it.valueDeclaration) ? it.valueDeclaration : undefined;
    if (own?.dotDotDotToken) return [];
    const isOptional = own !== undefined && checker.isOptionalParameter(own);
    return { name: it.name, type: checker.getTypeOfSymbol(it), isOptional };
  });
  return {
    fakes: new TypedFakes(checker, new TypeNames(graph, checker, node.module, source, dialect), api),
    isGeneric: declaration.typeParameters !== undefined,
    parameters,
  };
}
