import { EMITTERS_AND_STREAMS } from '../../ecosystem/inherited-members';
import { valueAt } from '../../facts/values';
import type { Graph } from '../../graph/graph';
import { baseClassOf } from '../../graph/hierarchy';
import { hasCheckedTypes } from '../../graph/modules';
import { dottedName } from '../../graph/resolve/referent-table';
import type { ClassNode } from '../../graph/types';
import { obtain, reachable } from '../../project/helpers/collections';
import type { DependencyType } from '../../source/dependency-types';
import { isVariadic, passesAllToBase } from '../safety/arguments';
import type { ClassPlan, Parameter, PlacedType, PlannedSignature } from '../types';
import { commonObjectOf } from './common-objects';
import { placed, substituted } from './placed-types';

const NOTHING: PlannedSignature = { declared: [], added: [], grouped: false };
const UNKNOWN: PlannedSignature = { declared: undefined, added: [], grouped: false };

/** `limit = 5` needs no annotation where it stands, but does where it is repeated. */
export function typeOfLiteral(source: string): PlacedType | undefined {
  const text = /^-?\d[\d_.]*$/.test(source)
    ? 'number'
    : /^(true|false)$/.test(source)
      ? 'boolean'
      : /^(['"])[^'"]*\1$/.test(source) && 'string';
  return text ? { text, needs: [] } : undefined;
}

/** Only its own file can name a type that is not exported. Needing the name `import` says so, as no file can import that. */
const placedGroupType = ({ name, isExported }: DependencyType, { module }: ClassNode): PlacedType => ({
  text: name,
  needs: [isExported ? { name, module, isNew: true } : { name: 'import', module }],
});

/** The parameters of each class's constructor, and those that the plans so far have added. */
export class PlannedSignatures {
  private readonly known = new Map<ClassNode, PlannedSignature>();
  private readonly original = new Map<ClassNode, PlannedSignature>();

  constructor(private readonly graph: Graph) {}

  /** As it is before any rewrite. */
  declaredBy(node: ClassNode): PlannedSignature {
    // Bases first, in a loop, as a hierarchy can be thousands deep.
    const unreadBase = (it: ClassNode): ClassNode[] => {
      const base = passesAllToBase(it) ? baseClassOf(it) : undefined;
      return base && !this.original.has(base) ? [base] : [];
    };
    for (const it of [...reachable([node], unreadBase)].reverse()) obtain(this.original, it, () => this.read(it));
    return this.original.get(node) ?? UNKNOWN;
  }

  /** What the class's `super(…)` takes, in the class's own type parameters. Bases must be recorded first. */
  ofBase(node: ClassNode): PlannedSignature {
    const base = baseClassOf(node);
    return this.inherited(node, base && (this.known.get(base) ?? this.declaredBy(base)));
  }

  record(node: ClassNode, plan: ClassPlan | undefined): void {
    if (plan) {
      const declared = plan.repeated ?? this.declaredBy(node).declared;
      const own = plan.dependencies.map((it) => ({ ...it, common: commonObjectOf(this.graph, plan.base, it) }));
      const added = [...plan.forwarded, ...own].map(({ name, type, common }) => ({ name, type, common }));
      const groupType = plan.groupType && placedGroupType(plan.groupType, node);
      this.known.set(node, { ...this.declaredBy(node), declared, added, grouped: plan.grouped, groupType });
    } else if (passesAllToBase(node) && this.known.has(baseClassOf(node) ?? node))
      this.known.set(node, this.ofBase(node));
  }

  private read(node: ClassNode): PlannedSignature {
    const { module, facts } = node;
    const own = facts.ownConstructor;
    const base = baseClassOf(node);
    if (!own || passesAllToBase(node)) return this.inherited(node, base && this.original.get(base));
    if (isVariadic(own)) return { ...UNKNOWN, isOverloaded: own.overloads.length > 0 };
    const isTyped = hasCheckedTypes(module);
    const declared = own.parameters.map(({ name, type, optional, default: fallback, value }): Parameter => {
      const source =
        isTyped && fallback ? this.graph.project.read(module.path).text.slice(fallback.start, fallback.end) : '';
      const isNamed = name !== undefined && valueAt(module.facts.values, value).kind === 'variable';
      return {
        name: isNamed ? name : 'options',
        type: type ? placed(type, module) : typeOfLiteral(source),
        optional: optional || fallback !== undefined,
      };
    });
    return {
      ...NOTHING,
      declared,
      isOverloaded: own.overloads.length > 0,
      isProtected: own.accessibility !== undefined,
    };
  }

  private inherited(node: ClassNode, signature: PlannedSignature | undefined): PlannedSignature {
    const { base, facts, module } = node;
    if (base === undefined) return NOTHING;
    if (!signature) {
      const takesOptions =
        base !== 'unknown' && base.kind === 'external' && EMITTERS_AND_STREAMS.takeOptions.test(dottedName(base));
      return takesOptions ? { ...NOTHING, declared: [{ name: 'options', optional: true }] } : UNKNOWN;
    }
    const parameters = baseClassOf(node)?.facts.typeParameters?.declared;
    if (!parameters) return signature;
    const given = facts.baseTypeArguments?.map((it) => placed(it, module)) ?? [];
    const translate = (it: Parameter): Parameter => ({ ...it, type: substituted(it.type, parameters, given) });
    return { ...signature, declared: signature.declared?.map(translate), added: signature.added.map(translate) };
  }
}
