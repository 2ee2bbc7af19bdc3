// Service or value is decided once for each class, so that its sites agree. A rewrite only ever takes sites away, and
// each rule here is such that fewer sites cannot make a value a service: a second run would otherwise lift more.
import { obtain } from '../../project/helpers/collections';
import type { Graph } from '../../graph/graph';
import { baseClassOf } from '../../graph/hierarchy';
import { isKnownClass, type ClassNode, type KnownClass } from '../../graph/types';
import type { Evidence } from '../types';
import { ClassEvidence, SERVICE_FROM, weightOf } from './class-evidence';
import { signalOfName } from './name-signals';
import { sitesByTarget, type OwnedSite } from './site-census';
import { evidenceOfUse, isHandedOn } from './use-evidence';
import { once } from '../../project/helpers/memoise';

export interface ClassVerdict {
  isService: boolean;
  evidence: Evidence[];
}

/** Fewer sites, or fewer classes in a family, show no habit. */
const FEWEST_FOR_A_HABIT = 3;

export class ClassVerdicts {
  readonly classEvidence: ClassEvidence;
  private readonly census = once(() => sitesByTarget(this.graph));
  private readonly alone = new Map<KnownClass, ClassVerdict>();
  private readonly families = new Map<ClassNode, { services: number; values: number }>();

  constructor(private readonly graph: Graph) {
    this.classEvidence = new ClassEvidence(graph);
  }

  sitesOf(target: KnownClass): readonly OwnedSite[] {
    return this.census().get(target) ?? [];
  }

  /** `name` stands in where a package's class has none of its own. */
  of(target: KnownClass, name: string): ClassVerdict {
    const own = this.aloneOf(target, name);
    const base = target.kind === 'class' ? baseClassOf(target) : undefined;
    if (!base || !isFamily(base) || this.classEvidence.doesIo(target)) return own;
    const { services, values } = this.votesIn(base);
    const [most, rest] = own.isService ? [values, services] : [services, values];
    if (most + rest < FEWEST_FOR_A_HABIT || most <= rest) return own;
    const text = `but most classes that extend ${base.name} are ${own.isService ? 'values' : 'services'}`;
    const weight = SERVICE_FROM - weightOf(own.evidence) - (own.isService ? 1 : 0);
    return { isService: !own.isService, evidence: [...own.evidence, { weight, text }] };
  }

  private votesIn(base: ClassNode): { services: number; values: number } {
    return obtain(this.families, base, () => {
      const built = base.subclasses.filter((it) => this.sitesOf(it).some((site) => !isInAnother(site)));
      const services = built.filter((it) => this.aloneOf(it, it.name).isService).length;
      return { services, values: built.length - services };
    });
  }

  private aloneOf(target: KnownClass, name: string): ClassVerdict {
    return obtain(this.alone, target, () => {
      const sites = this.sitesOf(target);
      const evidence = [
        ...this.classEvidence.of(target, name),
        ...this.bestUse(target, sites),
        ...this.habit(target, sites),
      ];
      return { isService: weightOf(evidence) >= SERVICE_FROM, evidence };
    });
  }

  /** The evidence of the site that uses it most like a collaborator. */
  private bestUse(target: KnownClass, sites: readonly OwnedSite[]): Evidence[] {
    const uses = sites.map(({ owner, site }) => {
      const isConstant = site.arguments.every((it) => it.kind === 'primitive');
      const isChainable = this.classEvidence.isChainable(target);
      return [
        ...evidenceOfUse(owner, site, { isChainable, isInService: this.isInService(owner, site) }),
        ...(isConstant ? this.classEvidence.ofBeingGivenNoData(target) : []),
      ];
    });
    return uses.reduce((best, next) => (weightOf(next) > weightOf(best) ? next : best), uses[0] ?? []);
  }

  /** Whether the site is an argument of a `new` whose class is a service by its own evidence. */
  private isInService(owner: ClassNode, { use }: OwnedSite['site']): boolean {
    const outer = use.kind === 'nested' ? owner.facts.sites.find(({ start }) => start === use.outer) : undefined;
    const targets = outer ? this.graph.resolver.resolve(owner.module, outer.callee) : [];
    return targets.filter(isKnownClass).some((it) => {
      const name = it.kind === 'class' ? it.name : (it.path.at(-1) ?? outer?.calleeText ?? '');
      return weightOf(this.classEvidence.of(it, name)) >= SERVICE_FROM - 1;
    });
  }

  /** A class that is returned or passed on at nearly all its sites is a value, even if one site keeps it in a field. */
  private habit(target: KnownClass, sites: readonly OwnedSite[]): Evidence[] {
    const voters = sites.filter((it) => !isInAnother(it));
    const isChainable = this.classEvidence.isChainable(target);
    const handedOn = voters.filter(({ site }) => isHandedOn(site, isChainable)).length;
    if (handedOn < FEWEST_FOR_A_HABIT || handedOn * 3 < voters.length * 2) return [];
    return [{ weight: -3, text: `is returned or handed on at ${handedOn} of its ${voters.length} sites` }];
  }
}

/** Classes of all kinds extend an emitter or a disposable, which makes them no family. */
function isFamily({ name }: ClassNode): boolean {
  const signal = signalOfName(name);
  return signal !== 'emitter' && signal !== 'collection';
}

/** `new B()` in `new A(new B())` is not counted, as wiring may move it to the container and so change the count. */
function isInAnother({ owner, site }: OwnedSite): boolean {
  if (site.use.kind === 'nested') return true;
  const mayBe = ['other', 'argument', 'default'].includes(site.use.kind);
  return mayBe && owner.facts.sites.some((it) => it.start < site.start && site.end <= it.end);
}
