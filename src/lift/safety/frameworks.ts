import type { Graph } from '../../graph/graph';
import { descendantsOf } from '../../graph/hierarchy';
import { dottedName } from '../../graph/resolve/referent-table';
import type { ClassNode } from '../../graph/types';
import type { Cause } from '../reasons';

interface Framework {
  /** Matches the dotted name of a base class, such as `react.Component`. */
  base: RegExp;
  advice: string;
}

const FRAMEWORKS: Framework[] = [
  {
    base: /^(Promise|RegExp|\w*Array|(Shared)?ArrayBuffer)$/,
    advice: 'its own methods build the subclass, so wrap it instead',
  },
  { base: /^(react|preact(\/compat)?|inferno|React)\.(Pure)?Component$/, advice: 'pass it as a prop or by context' },
  {
    base: /^((HTML|SVG)\w*Element|(lit|lit-element|@polymer\/.+|@microsoft\/fast-element|lwc)\.\w*Element)$/,
    advice: 'a custom element takes no arguments, so set it as a property',
  },
  {
    base: /^(typeorm|sequelize(-typescript)?|objection|mongoose|bookshelf|@mikro-orm\/.+|@adonisjs\/lucid.*)\.\w*(Model|Entity|Document)$/,
    advice: 'the ORM builds its entities, so pass it to the method that needs it',
  },
  {
    base: /^(vue(-class-component|-property-decorator)?|@ember\/.+|@glimmer\/.+|@hotwired\/stimulus|@oclif\/.+|egg)(\.|$)/,
    advice: "use the framework's own services",
  },
];

const isNeverBuilt = (node: ClassNode): boolean =>
  [...descendantsOf(node)].every(
    (it) => !it.isPublic && it.callers.every(({ invocation }) => invocation.kind === 'super'),
  );

function isDecorated({ facts, module: { facts: file, settings }, escapesIn, callers }: ClassNode): boolean {
  if (facts.decorators.length > 0) return true;
  // The types of a container tell injected parameters from the others by where they stand.
  const isHandedOver = escapesIn !== undefined || callers.some((it) => it.indirect);
  const isSignatureRead = settings.decoratorMetadata || (isHandedOver && settings.typeChecked && !!file.types);
  return facts.lastDecoratedParameter !== undefined && isSignatureRead;
}

/** A container reads the parameters of a base class for a decorated subclass that has no constructor. */
function decoratedHeir(node: ClassNode): ClassNode | undefined {
  const heirs = [node];
  for (const heir of heirs) {
    if (isDecorated(heir)) return heir;
    heirs.push(...heir.subclasses.filter((it) => !it.facts.ownConstructor));
  }
  return undefined;
}

export function decoratorCause(node: ClassNode): Cause | undefined {
  const decorated = decoratedHeir(node);
  return decorated && { reason: 'decorated-class', detail: decorated === node ? undefined : decorated.name };
}

/** Why the class's base shows that a framework, and not the project, decides its arguments. */
export function frameworkCause({ hierarchy }: Graph, node: ClassNode): Cause | undefined {
  const base = hierarchy.foreignBaseOf(node);
  if (base === undefined || base === 'unknown' || base.origin === 'builtin') return undefined;
  const name = dottedName(base);
  const framework = FRAMEWORKS.find((it) => it.base.test(name));
  if (framework) return { reason: 'framework-built', detail: `${name}: ${framework.advice}` };
  const isLoadedByConvention = base.origin === 'package' && !/emitter|events/i.test(name) && isNeverBuilt(node);
  return isLoadedByConvention
    ? { reason: 'framework-built', detail: `${name}, and nothing here builds it` }
    : undefined;
}
