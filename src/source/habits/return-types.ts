import type * as t from '@babel/types';
import type { Graph } from '../../graph/graph';
import { memoiseWeakly } from '../../project/helpers/memoise';
import { parsedFile } from '../parsed-files';
import type { SourceModule } from '../source-module';
import { walk } from '../tree';

/** One function alone shows no habit. */
const FEWEST_FUNCTIONS = 2;
const MORE_CLASSES = 4;

const namedFunctionsOf = memoiseWeakly(({ program }: SourceModule): t.Function[] => {
  const functions: t.Function[] = [];
  walk(program, (node) => {
    const isMethod =
      (node.type === 'ClassMethod' || node.type === 'ClassPrivateMethod') && /method|get/.test(node.kind);
    if (isMethod || node.type === 'FunctionDeclaration') functions.push(node);
  });
  return functions;
});

/** Whether every named function and method of these files states what it returns. */
export function writesReturnTypes(...modules: readonly SourceModule[]): boolean {
  const functions = modules.flatMap((it) => namedFunctionsOf(it));
  return functions.length >= FEWEST_FUNCTIONS && functions.every((it) => it.returnType);
}

/** The same for a new file. Its `models` may have too few functions to tell, so some other classes count too. */
export function writesReturnTypesLike({ project, classes }: Graph, models: readonly SourceModule[]): boolean {
  const [first] = models;
  if (!first?.typescript) return false;
  const { tsconfig } = project.settingsOf(first.path);
  const others = classes
    .filter(({ facts, module }) => facts.methods.length > 0 && module.file.role === 'source')
    .filter(({ module }) => module.facts.types === 'typescript' && module.settings.tsconfig === tsconfig)
    .slice(0, MORE_CLASSES)
    .map(({ module }) => parsedFile(project, module.path));
  return writesReturnTypes(...models) || writesReturnTypes(...new Set([...models, ...others]));
}
