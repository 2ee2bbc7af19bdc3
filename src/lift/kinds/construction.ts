// `new Mailer(host)`. As a function it is a factory, and the arguments stay at the site.
import type { Graph } from '../../graph/graph';
import type { ClassNode } from '../../graph/types';
import { camelCase, upperFirst } from '../../source/names';
import { judgeOf, nameAtSite } from '../classify/judge';
import { REASONS } from '../reasons';
import { earlyInstancesOf } from '../safety/early-instances';
import { agreedType, factoryType, fieldFilledBy, instanceType, narrowedType } from '../signature/factories';
import type { SitePlan } from '../types';
import type { DefaultForm, DependencyKind } from './kind';

function find(graph: Graph, owner: ClassNode): SitePlan[] {
  return owner.facts.sites.map((facts) => {
    const { keep, ...judgement } = judgeOf(graph).judge(owner, facts);
    const reason = keep ?? 'per-call';
    return { kind: construction, owner, facts, ...judgement, verdict: REASONS[reason].verdict, reason };
  });
}

/** `StylesMock` for `new Styles.Mock()`, where the last word alone says too little, except inside Styles. */
function subjectOf({ facts, owner, targetName }: SitePlan): string {
  if (!facts.calleeText.includes('.')) return nameAtSite(facts);
  const [holder, member, more] = facts.calleeText.split('.');
  return holder === owner.name && member && !more ? member : targetName;
}

const factoryDefault: DefaultForm = {
  movesWhole: false,
  namesUsed: ({ facts }) => (facts.lazyLoad ? ['require'] : (facts.calleeText.match(/(?<![.\w$])[\w$]+/g) ?? [])),
  subjectOf,
  qualifiedName: ({ facts }) => (facts.calleeText.includes('.') ? camelCase(facts.calleeText) : undefined),
  valueType: instanceType,
  declaredType: (site) => narrowedType(site, fieldFilledBy(site)?.type),
  isInferredAs: ({ target, facts }, type) =>
    target?.kind === 'class' && !target.facts.typeParameters && type?.text === facts.calleeText,

  functionKey: (site, _text, factories) => factories.keyOf(site),
  functionSignature: (sites, text, factories) => factories.signatureOf(sites, text),
  functionType: factoryType,
  functionPurpose: (site) => `creates the ${site.targetName}`,

  functionReturnType({ sites, factory }) {
    const type = instanceType(sites[0], factory?.typeParameters?.declared);
    // A package's class may need type arguments, or name no type at all, unless a field shows otherwise.
    const isType = sites[0].target?.kind === 'class' || agreedType(sites)?.text === type?.text;
    return isType && !type?.text.startsWith('InstanceType<') ? type : undefined;
  },

  functionNames(site) {
    const name = subjectOf(site);
    // A class keeps its spelling, as nobody can tell where the words of `SQLiteStore` begin.
    const subject = /^\p{Lu}[\p{L}\d]*$/u.test(name) ? name : upperFirst(camelCase(name));
    const qualified = upperFirst(camelCase(site.facts.calleeText));
    return [`create${subject}`, `create${qualified}`, `make${subject}`, `create${site.owner.name}${subject}`];
  },

  functionResult(source, sites, { form, parameters, typeParameters }) {
    const [{ facts, target }] = sites;
    const headEnd = typeParameters && facts.typeArguments ? facts.typeArguments.start : facts.headEnd;
    const generic = typeParameters ? `<${typeParameters.declared.join(', ')}>` : '';
    const passed =
      form === 'fixed'
        ? source.lifted({ start: facts.headEnd, end: facts.end }) || '()'
        : `(${parameters.map((it) => (form === 'rest' ? '...' : '') + it.name).join(', ')})`;
    // A class from a package may take its type arguments from the field that it is put in.
    const declared = target?.kind === 'class' || facts.typeArguments ? undefined : agreedType(sites);
    return {
      code: `${source.lifted({ start: facts.start, end: headEnd })}${generic}${passed}`,
      type: declared?.text.includes('<') ? declared : undefined,
    };
  },
};

export const construction: DependencyKind = {
  noun: '`new`',
  allowsEager: true,
  find,
  timingOf(graph, site) {
    const isInMethod = site.facts.place === 'method';
    // Its `require` moves with it, and must not run any earlier.
    if (site.facts.lazyLoad) return isInMethod ? 'per-call' : 'order-matters';
    return isInMethod && earlyInstancesOf(graph).allows(site) ? 'stateless' : undefined;
  },
  default: factoryDefault,
};
