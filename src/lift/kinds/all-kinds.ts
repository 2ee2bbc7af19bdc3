import { construction } from './construction';
import type { DependencyKind } from './kind';
import { OPTIONAL_KINDS } from './optional-kinds';
import { camelCase } from '../../source/names';
import { present } from '../../project/helpers/present';

function load(file: string): DependencyKind {
  const exported = require(`./${file}`) as Record<string, DependencyKind | undefined>;
  return present(exported[camelCase(file)], `${file}.ts to export ${camelCase(file)}`);
}

export const KINDS: readonly DependencyKind[] = [
  construction,
  ...Object.values(OPTIONAL_KINDS).map(({ file }) => load(file)),
];
