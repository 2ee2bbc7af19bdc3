// Which parameters need their types written out, and the name of the type where they are in one object.
import type { Graph } from '../../graph/graph';
import { compilerAccepts } from '../../project/typescript-version';
import { newDependencyType, type DependencyType } from '../../source/dependency-types';
import { parsedFile } from '../../source/parsed-files';
import type { ClassPlan, Dependency } from '../types';

/** `(...args: ConstructorParameters<typeof X>) => …` is inferred as X's own types, which a package may not export. */
export function mayInferHiddenType({ factory, type, owner: { module } }: Dependency): boolean {
  const { settings, facts } = module;
  const isBorrowed = factory?.parameters.some((it) => it.type?.text.includes('ConstructorParameters<')) ?? false;
  const mustName =
    facts.types === 'typescript' && settings.emitsDeclarations && !compilerAccepts(settings, 'inferred-hidden-types');
  return isBorrowed && mustName && type !== undefined;
}

export const isAnnotated = (dependency: Dependency): boolean =>
  dependency.needsAnnotation === true || mayInferHiddenType(dependency);

/** One annotation costs the whole object its inferred type, so one that only repeats the class is left out. */
export function needsAnnotationInGroup({ needsAnnotation, type, owner, sites: [site] }: Dependency): boolean {
  // The compiler cannot infer an object's type from defaults that use each other.
  if (site.aliases !== undefined || owner.module.settings.isolatedDeclarations) return true;
  return needsAnnotation === true && !site.kind.default.isInferredAs?.(site, type);
}

export function isGroupAnnotated({ node, forwarded, dependencies }: ClassPlan): boolean {
  const isInferred = forwarded.length === 0 && !dependencies.some((it) => isAnnotated(it) && it.type);
  return node.module.facts.types === 'typescript' && !isInferred && dependencies.every((it) => it.type);
}

/** A type that could be inferred still gets a name where overloads or subclasses have to repeat it. */
export function groupTypeOf({ project }: Graph, plan: ClassPlan): DependencyType | undefined {
  const { node, grouped, dependencies } = plan;
  const isRepeated = node.subclasses.length > 0 || !!node.facts.ownConstructor?.overloads.length;
  const canBeWritten = node.module.facts.types === 'typescript' && dependencies.every((it) => it.type);
  if (!grouped || !canBeWritten || !node.facts.declaration || node.facts.local) return undefined;
  if (!isRepeated && !isGroupAnnotated(plan)) return undefined;
  return newDependencyType(parsedFile(project, node.module.path), node.name, node.facts.start);
}
