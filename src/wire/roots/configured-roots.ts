import type { ClassNode } from '../../graph/types';
import { judgeOf } from '../../lift/classify/judge';
import { matchGlobs } from '../../project/globs';
import { configError, configKeysOf } from '../config/class-lookup';
import type { WiringContext } from '../context';
import { standInDependencies } from '../config/environments';
import { isEditable } from '../../graph/modules';
import { parsedFile } from '../../source/parsed-files';
import type { ContainerChoice } from './container-choice';

/** The ids that the config gives a class, and the classes that it autowires or makes public. */
function configuredRoots(context: WiringContext): { named: string[]; classes: ClassNode[] } {
  const { config, graph, lookup, options, replacements } = context;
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
  const fakes = new Set(replacements.map(({ standIn }) => standIn));
  const autowired = graph.classes.filter(
    (node) => isService(node) && !configKeysOf(node).some((key) => fakes.has(key)),
  );
  const classes = [...new Set([...autowired, ...published])].filter(({ id }) => !options.leftOut.has(id));
  return { named, classes };
}

/** Registers what the config names or autowires, in the main container. */
export function addConfiguredRoots(context: WiringContext, choice: ContainerChoice): void {
  const { plans } = choice;
  const { config, graph, lookup } = context;
  const { project } = graph;
  const { named, classes } = configuredRoots(context);
  const configured = choice.configuredPath();
  let main = plans.find(({ path }) => path === configured) ?? plans.find(({ sites }) => sites.length > 0) ?? plans[0];
  const [first] = [...classes, ...named.flatMap((id) => lookup.all(config.services?.[id]?.class ?? id))];
  if (!main && first) {
    const { path } = first.module;
    const target = configured ?? choice.places.pathsFor(project.entryPoints[0] ?? 'index', path, path)[0];
    if (target === undefined) throw configError('file', 'there is no obvious place for the container; name one');
    plans.push((main = choice.planLike(parsedFile(graph.project, path), target)));
  }
  if (!main || (main.existing && !isEditable(graph, main.path))) return;
  const { services } = main;
  main.isMain = true;
  main.configured.push(
    ...named.map((id) => services.named(id)),
    ...classes.filter((node) => !services.isDecorator(node)).map((node) => services.ofClass(node, 'autowire')),
  );
  main.settle();
  for (const plan of plans.filter(({ path, existing }) => !existing || isEditable(graph, path))) {
    plan.configured.push(...standInDependencies(context, plan), ...plan.services.existingLists());
    plan.settle();
  }
}
