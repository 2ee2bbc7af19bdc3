import type { Graph } from '../../graph/graph';
import { plainName, propertyName, textOf } from '../../source/source-module';
import { walk } from '../../source/tree';
import {
  declaratorsOf,
  ENVIRONMENT_FUNCTIONS,
  objectNamed,
  publicObject,
  usesGlobalContainer,
  type ContainerLayout,
} from './layout';
import type { ContainerSource } from './read';
import { overriddenIds } from './overridden-ids';
import { isPlainTarget } from '../target';

/** Each id that something registers, once for every place that does. A new registration must not take one. */
export function claimedIds(graph: Graph, container: ContainerSource, all: readonly ContainerSource[]): string[] {
  const { layout, module } = container;
  if (isPlainTarget(layout.target)) {
    const ids = container.registrations.map(({ id }) => id);
    return [...ids, ...plainClaims(layout), ...overriddenIds(graph, layout, ids)];
  }
  const apart = all.filter((it) => !usesGlobalContainer(it.layout));
  const skipped = new Set([module.path, ...apart.map((it) => it.module.path)]);
  const others = [...graph.modules.values()].filter(({ path, file }) => file.role === 'source' && !skipped.has(path));
  const environments = module.bindings.get(ENVIRONMENT_FUNCTIONS.library)?.statement;
  const texts = [
    module.text.replace(environments ? textOf(module, environments) : '', ''),
    ...others.map((other) => graph.project.read(other.path).text),
  ];
  return [
    ...texts.flatMap((text) =>
      Array.from(layout.target.claims ? text.matchAll(layout.target.claims) : [], ([, id = '']) => id),
    ),
    ...(layout.target.furtherClaims?.(graph, container) ?? []),
  ];
}

/** What a person has added to a plain container: other members, and overrides for the program's own instance. */
function plainClaims(layout: ContainerLayout): string[] {
  const { module, home, instance, names } = layout;
  const added = (publicObject(layout)?.properties ?? []).filter(
    (member) =>
      member.type !== 'ObjectProperty' || textOf(module, member.value) !== `${home.variable}.${propertyName(member)}`,
  );
  const claims = added.map(propertyName);
  const roots = [module.bindings.get(instance)?.declaration ?? home.declaration];
  const [services] = declaratorsOf(home.declaration);
  const spreads = services?.init?.type === 'ObjectExpression' ? services.init.properties : [];
  for (const root of [...roots, ...spreads.filter(({ type }) => type === 'SpreadElement')]) {
    walk(root, (node) => {
      const object = plainName(node) === names.parameters ? undefined : objectNamed(module, plainName(node) ?? '');
      claims.push(propertyName(node), ...(object?.properties ?? []).map(propertyName));
    });
  }
  // What an imported object brings is known only by its use.
  const listed = new Set([...spreads, ...(objectNamed(module, names.parameters)?.properties ?? [])].map(propertyName));
  const used = Array.from(textOf(module, home.block).matchAll(/([\w$]+)\.([\w$]+)/g));
  claims.push(...used.flatMap(([, holder, id]) => (holder === home.variable && !listed.has(id) ? id : [])));
  return claims.filter((id) => id !== undefined);
}
