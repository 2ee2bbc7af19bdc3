// For a library with a global container, the token and its registration stand above the class. Whatever builds the
// class has then loaded them, and no module loads at another time.
import type { ClassNode } from '../../graph/types';
import { lambda, type Code } from '../../wire/code/code';
import type { EditedFile } from '../../wire/rewrite/edited-file';
import { obstacleAround, obstacleToAny, obstacleToDecorating, obstacleToParameters, type Builders } from './consumers';
import type { InjectorContext } from './injector';
import { standsAlone, type LiftedDependency } from './lifted-class';
import { InjectionRefusal } from './refusals';
import { defaultOf } from './rewrite-consumer';
import { providedName, upperSnake, type Workbench } from './workbench';

/** Why the class cannot be given decorated parameters, for its library to fill. */
export function obstacleToDecorated(
  context: InjectorContext,
  node: ClassNode,
  { unknown }: Builders,
): InjectionRefusal | undefined {
  const { sources } = context;
  return (
    obstacleToDecorating(node) ??
    obstacleToAny(sources, node) ??
    obstacleToParameters(sources, node) ??
    obstacleAround(context, node, unknown)
  );
}

export const obstacleToRegistering = (item: LiftedDependency): InjectionRefusal | undefined =>
  standsAlone(item) ? undefined : new InjectionRefusal('uses-parameter');

export interface OwnToken {
  file: EditedFile;
  name: string;
  /** A function that gives what the default gave. */
  factory: Code;
}

export function ownToken(bench: Workbench, item: LiftedDependency, value = defaultOf(item)): OwnToken {
  const { node } = item.owner;
  const file = bench.open(node);
  const name = bench.freeName(node.module, upperSnake(providedName(item.dependency)));
  return { file, name, factory: lambda(file.dialect, [], value) };
}
