import type { ParameterFacts } from '../facts/class-types';
import { valueAt } from '../facts/values';
import type { Graph } from '../graph/graph';
import { lineageOf } from '../graph/hierarchy';
import type { ClassNode } from '../graph/types';
import { inClass, placeAt } from './places';
import type { Finding, Rule } from './types';

function declaredClassOf({ resolver }: Graph, { module }: ClassNode, { value }: ParameterFacts): ClassNode | undefined {
  const variable = valueAt(module.facts.values, value);
  const held = variable.kind === 'variable' ? variable.holds.map((id) => valueAt(module.facts.values, id)) : [];
  const types = held.flatMap((it) => (it.kind === 'typed' ? resolver.resolve(module, it.of) : []));
  return types.find((it) => it.kind === 'class');
}

/** The members that a class uses of a parameter, directly or through the fields that keep it. */
function membersUsed(node: ClassNode, parameter: ParameterFacts): string[] {
  const { values } = node.module.facts;
  const fields = node.facts.stores.flatMap(([name, id]) => (id === parameter.value ? [name] : []));
  const isKept = (id: number): boolean => {
    const field = valueAt(values, id);
    const holder = field.kind === 'member' && fields.includes(field.name) ? valueAt(values, field.of) : undefined;
    return holder?.kind === 'this' && node.module.classes[holder.index] === node;
  };
  return values.flatMap((it) =>
    it.kind === 'member' && (it.of === parameter.value || isKept(it.of)) ? (it.name ?? []) : [],
  );
}

/** An interface of the class that has all these members: `Disposable` is no interface for a mailer. */
function interfaceFor({ resolver }: Graph, target: ClassNode, used: readonly string[]): string | undefined {
  return lineageOf(target)
    .flatMap(({ module, facts }) => facts.implements.flatMap((id) => resolver.resolve(module, id)))
    .filter((it) => it.kind === 'type')
    .find(({ module, name }) =>
      module.facts.values.some(
        (it) => it.kind === 'type' && it.name === name && used.every((member) => it.members.includes(member)),
      ),
    )?.name;
}

function findAt(graph: Graph, node: ClassNode, parameter: ParameterFacts): Finding[] {
  const target = declaredClassOf(graph, node, parameter);
  const used = target && !target.facts.abstract ? membersUsed(node, parameter) : [];
  const name = target && used.length > 0 ? interfaceFor(graph, target, used) : undefined;
  if (!target || !name) return [];
  return [
    {
      ...inClass(node, placeAt(graph, node.module, parameter.start)),
      subject: target.name,
      message: `${node.name} asks for the class ${target.name}, though it uses only what ${name} has.`,
      remedy: `Type ${parameter.name} as ${name}, so that a fake fits.`,
    },
  ];
}

export const concreteDependency: Rule = {
  name: 'concrete-dependency',
  find: ({ graph, classes }) =>
    classes
      // A decorator's container finds the dependency by its class, and an interface is gone at run time.
      .filter(({ facts, module }) => !(module.settings.decoratorMetadata && facts.decorators.length > 0))
      .flatMap((node) => (node.facts.ownConstructor?.parameters ?? []).flatMap((it) => findAt(graph, node, it))),
};
