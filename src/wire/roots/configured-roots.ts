import type { ClassNode } from '../../graph/types';
import { judgeOf } from '../../lift/classify/judge';
import { matchGlobs } from '../../project/globs';
import { configKeysOf } from '../config/class-lookup';
import type { WiringContext } from '../context';

/** The ids that the config gives a class, and the classes that it autowires or makes public. */
export function configuredRoots({ config, graph, lookup, options }: WiringContext): {
  named: string[];
  classes: ClassNode[];
} {
  const settings = Object.entries(config.services ?? {}).filter(([, { decorates }]) => decorates === undefined);
  const named = settings.filter(([, it]) => it.class !== undefined).map(([id]) => id);
  const isAutowired = matchGlobs(config.autowire ?? []);
  const published = settings.flatMap(([key, it]) => (it.public && !it.class ? lookup.all(key) : []));
  const isService = (node: ClassNode): boolean =>
    isAutowired(node.module.path) &&
    node.module.file.role === 'source' &&
    !node.facts.abstract &&
    !node.facts.local &&
    judgeOf(graph).isService(node);
  const fakes = new Set(
    Object.values(config.environments ?? {}).flatMap(({ services }) => Object.values(services ?? {})),
  );
  const autowired = graph.classes.filter(
    (node) => isService(node) && !configKeysOf(node).some((key) => fakes.has(key)),
  );
  const classes = [...new Set([...autowired, ...published])].filter(({ id }) => !options.leftOut.has(id));
  return { named, classes };
}
