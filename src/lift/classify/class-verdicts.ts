// Service or value is decided once for each class, so that its sites agree. A rewrite only ever takes sites away, and
// each rule here is such that fewer sites cannot make a value a service: a second run would otherwise lift more.
import type { SiteFacts } from '../../facts/class-types';
import type { Graph } from '../../graph/graph';
import { baseClassOf } from '../../graph/hierarchy';
import { isKnownClass, type ClassNode, type KnownClass } from '../../graph/types';
import { append, obtain } from '../../project/helpers/collections';
import { memoise, once } from '../../project/helpers/memoise';
import type { Evidence } from '../types';
import { ClassEvidence, isChainable, SERVICE_FROM, weightOf } from './class-evidence';
import { signalOfName } from './name-signals';
import { evidenceOfUse, isHandedOn, isInsideSite } from './use-evidence';

export interface OwnedSite {
  owner: ClassNode;
  site: SiteFacts;
}

/** Every `new` in the project's own classes, by the class that it may build. Tests have no say in what a class is. */
function sitesByTarget({ classes, resolver }: Graph): Map<KnownClass, OwnedSite[]> {
  const found = new Map<KnownClass, OwnedSite[]>();
  for (const owner of classes.filter(({ module }) => module.file.role !== 'test')) {
    for (const site of owner.facts.sites) {
      const targets = resolver.resolve(owner.module, site.callee).filter(isKnownClass);
      for (const target of targets) append(found, target, { owner, site });
    }
  }
  return found;
}

interface ClassVerdict {
  isService: boolean;
  evidence: Evidence[];
}

/** Fewer sites, or fewer classes in a family, show no habit. */
const FEWEST_FOR_A_HABIT = 3;

export class ClassVerdicts {
  readonly classEvidence: ClassEvidence;
  private readonly census = once(() => sitesByTarget(this.graph));
  private readonly alone = new Map<KnownClass, ClassVerdict>();

  constructor(private readonly graph: Graph) {
    this.classEvidence = new ClassEvidence(graph);
  }

  sitesOf(target: KnownClass): readonly OwnedSite[] {
    return this.census().get(target) ?? [];
  }

  /** `name` stands in where a package's class has none of its own. */
  of(target: KnownClass, name: string): ClassVerdict {
    const own = this.withoutFamily(target, name);
    const base = target.kind === 'class' ? baseClassOf(target) : undefined;
    if (!base || !isFamily(base) || this.classEvidence.doesIo(target)) return own;
    const { services, values } = this.votesIn(base);
    const [most, rest] = own.isService ? [values, services] : [services, values];
    if (most + rest < FEWEST_FOR_A_HABIT || most <= rest) return own;
    const text = `but most classes that extend ${base.name} are ${own.isService ? 'values' : 'services'}`;
    const weight = SERVICE_FROM - weightOf(own.evidence) - (own.isService ? 1 : 0);
    return { isService: !own.isService, evidence: [...own.evidence, { weight, text }] };
  }

  /** How many of the subclasses that are built would be services, and how many values, each by its own evidence. */
  private readonly votesIn = memoise((base: ClassNode) => {
    const built = base.subclasses.filter((it) => this.sitesOf(it).some((site) => !isInAnother(site)));
    const services = built.filter((it) => this.withoutFamily(it, it.name).isService).length;
    return { services, values: built.length - services };
  });

  private withoutFamily(target: KnownClass, name: string): ClassVerdict {
    return obtain(this.alone, target, () => {
      const sites = this.sitesOf(target);
      const chains = isChainable(target);
      const ofUse = [...this.bestUse(target, sites, chains), ...evidenceOfHabit(sites, chains)];
      const evidence = [...this.classEvidence.of(target, name), ...ofUse];
      return { isService: weightOf(evidence) >= SERVICE_FROM, evidence };
    });
  }

  /** The evidence of the site that uses it most like a collaborator. */
  private bestUse(target: KnownClass, sites: readonly OwnedSite[], chains: boolean): Evidence[] {
    const uses = sites.map(({ owner, site }) => {
      const isConstant = site.arguments.every((it) => it.kind === 'primitive');
      return [
        ...evidenceOfUse(owner, site, { isChainable: chains, isInService: this.isInService(owner, site) }),
        ...(isConstant ? this.classEvidence.ofBeingGivenNoData(target) : []),
      ];
    });
    return uses.reduce((best, next) => (weightOf(next) > weightOf(best) ? next : best), uses[0] ?? []);
  }

  /** Whether the site is an argument of a `new` whose class is a service by its own evidence. */
  private isInService(owner: ClassNode, { use }: SiteFacts): boolean {
    const outer = use.kind === 'nested' ? owner.facts.sites.find(({ start }) => start === use.outer) : undefined;
    const targets = outer ? this.graph.resolver.resolve(owner.module, outer.callee) : [];
    return targets.filter(isKnownClass).some((it) => {
      const name = it.kind === 'class' ? it.name : (it.path.at(-1) ?? outer?.calleeText ?? '');
      return weightOf(this.classEvidence.of(it, name)) >= SERVICE_FROM - 1;
    });
  }
}

/** A class that is returned or passed on at nearly all its sites is a value, even if one site keeps it in a field. */
function evidenceOfHabit(sites: readonly OwnedSite[], chains: boolean): Evidence[] {
  const voters = sites.filter((it) => !isInAnother(it));
  const handedOn = voters.filter(({ site }) => isHandedOn(site, chains)).length;
  if (handedOn < FEWEST_FOR_A_HABIT || handedOn * 3 < voters.length * 2) return [];
  return [{ weight: -3, text: `is returned or handed on at ${handedOn} of its ${voters.length} sites` }];
}

/** Classes of all kinds extend an emitter or a disposable, which makes them no family. */
function isFamily({ name }: ClassNode): boolean {
  const signal = signalOfName(name);
  return signal !== 'emitter' && signal !== 'collection';
}

/** `new B()` in `new A(new B())` is not counted, as wiring may move it to the container and so change the count. */
function isInAnother({ owner, site }: OwnedSite): boolean {
  if (site.use.kind === 'nested') return true;
  return ['other', 'argument', 'default'].includes(site.use.kind) && isInsideSite(owner, site);
}
