// The facts say what a class and its constructor declare. Code that copies or edits them finds their nodes here.
import type * as t from '@babel/types';
import { constructorOf, type ParameterNode } from '../facts/parameters';
import type { Graph } from '../graph/graph';
import type { ClassNode } from '../graph/types';
import { obtain } from '../project/helpers/collections';
import { present } from '../project/helpers/present';
import { isNamed } from '../project/syntax';
import { parsedFile } from './parsed-files';
import type { SourceModule } from './source-module';
import { isFunction, pathTo } from './tree';

export interface ClassSyntax {
  module: SourceModule;
  /** The class, or the function that is its ES5 constructor. */
  node: t.Class | t.Function;
  /** From the top of the file to `node`. */
  path: t.Node[];
  /** One for each of the facts' decorators that is written with `@`. */
  decorators: t.Decorator[];
  /** What is between the braces of a `class`. */
  members: t.ClassBody['body'];
  /** Its own constructor, and a node for each parameter that the facts list. */
  function: t.Function | undefined;
  parameters: ParameterNode[];
}

const known = new WeakMap<ClassNode, ClassSyntax>();

export function syntaxOfClass({ project }: Graph, owner: ClassNode): ClassSyntax {
  return obtain(known, owner, () => {
    const module = parsedFile(project, owner.module.path);
    // Its last character is the closing brace, which is in none of its members.
    const path = pathTo(module.program, owner.facts.end - 1);
    const depth = path.findLastIndex(({ type }) => /^(Class|Function)(Declaration|Expression)$/.test(type));
    const node = present(path[depth], `the class ${owner.id}`) as t.Class | t.Function;
    const own = isFunction(node) ? node : constructorOf(node);
    return {
      module,
      node,
      path: path.slice(0, depth + 1),
      decorators: isFunction(node) ? [] : (node.decorators ?? []),
      members: isFunction(node) ? [] : node.body.body,
      function: own,
      parameters: (own?.params ?? []).filter((it) => !isNamed(it, 'this')),
    };
  });
}
