import type { Graph } from '../graph/graph';
import { nameAtSite } from '../lift/classify/judge';
import { CONFIG_FILE } from '../project/config/config';
import { similarNames } from '../report/find-class';
import { once } from '../project/helpers/memoise';

/** A warning for each entry of `services` and `values` that names nothing which the project declares or builds. */
export function unknownClassWarnings(graph: Graph): string[] {
  const { config } = graph.project;
  const declared = new Set(graph.classes.flatMap(({ id, name }) => [id, name]));
  const built = once(() => foreignClassesBuilt(graph));
  return (['services', 'values'] as const).flatMap((key) =>
    config[key]
      .filter((entry) => !declared.has(entry) && !built().has(entry))
      .map((entry) => {
        const similar = similarNames(graph.classes, entry);
        const hint = similar.length > 0 ? ` Did you mean ${similar.join(', ')}?` : '';
        return `${CONFIG_FILE}: "${key}" has ${JSON.stringify(entry)}, which is no class that is declared or built here.${hint}`;
      }),
  );
}

/** Those of packages and of the platform, as `Pool` and as `pg#Pool`. */
function foreignClassesBuilt({ classes, resolver }: Graph): Set<string> {
  const names = new Set<string>();
  for (const { module, facts } of classes) {
    for (const site of facts.sites) {
      for (const target of resolver.resolve(module, site.callee)) {
        if (target.kind !== 'external') continue;
        for (const name of [target.path.at(-1) ?? target.source, nameAtSite(site)]) {
          names.add(name).add(`${target.source}#${name}`);
        }
      }
    }
  }
  return names;
}
