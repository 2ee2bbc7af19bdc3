// Where the project's habits would put the imports that wiring adds. Whether they may go there is for `ImportPlan`.
import type { Graph } from '../../graph/graph';
import { dialectOfFile } from '../../source/dialect';
import { ImportHabits } from '../../source/imports/import-habits';
import { ImportPlacement, type Anchor } from '../../source/imports/import-placement';
import { moduleKey } from '../../source/imports/import-statements';
import { specifierOfFile } from '../../source/imports/specifiers';
import { parsedFile } from '../../source/parsed-files';
import { isImport } from '../../source/source-module';
import type { ContainerPlan } from '../container-plan';
import { keyFromRoot } from './loading';

export interface SortedImports {
  keys: string[];
  /** Where each goes among the imports that the container has. Empty if all go after them. */
  places: Map<string, Anchor>;
}

export function sortedImportsOf({ project }: Graph, plan: ContainerPlan, keys: readonly string[]): SortedImports {
  const habits = new ImportHabits(project, plan.path);
  const specifiers = new Map(plan.imports().map((it) => [keyFromRoot(plan.path, moduleKey(it)), it.specifier]));
  const imports = keys.map((key) => ({ ...habits.sortable(specifiers.get(key) ?? key), key }));
  imports.sort((a, b) => habits.order.compare(a, b));
  const sorted: SortedImports = { keys: imports.map(({ key }) => key), places: new Map() };

  const module = plan.existing?.module;
  if (!module) return sorted;
  const placement = new ImportPlacement(habits, module);
  const statement = module.program.body.findLast((it) => isImport(it, module));
  if (!statement || statement !== placement.written.at(-1)?.statement) return sorted;
  const usual: Anchor = { statement, side: 'after' };
  return { ...sorted, places: new Map(imports.map((it) => [it.key, placement.anchorFor(it, usual)])) };
}

/** The place of a start-up file's import of its container: `usual`, unless it is out of order there. */
export function sortedAnchorOf({ project }: Graph, file: string, plan: ContainerPlan, usual: Anchor): Anchor {
  const module = parsedFile(project, file);
  const { imports, extensions } = dialectOfFile(project, module);
  const added = imports.sortable(specifierOfFile(file, plan.path, extensions));
  return new ImportPlacement(imports, module).anchorFor(added, usual);
}
