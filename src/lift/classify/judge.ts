import { STANDARD_GLOBALS } from '../../ecosystem/platform-globals';
import type { SiteFacts } from '../../facts/class-types';
import type { Graph } from '../../graph/graph';
import { ioOf } from '../../graph/io/known-io';
import type { ClassNode, External, KnownClass, Referent } from '../../graph/types';
import { memoiseWeakly } from '../../project/helpers/memoise';
import type { ReasonCode } from '../reasons';
import type { Evidence } from '../types';
import { bulkCause } from './bulk-sites';
import { SERVICE_FROM, weightOf } from './class-evidence';
import { ClassVerdicts } from './class-verdicts';
import { signalOfName } from './name-signals';
import { isPerClassLogger } from './own-loggers';

export interface Judgement {
  target: KnownClass | undefined;
  targetName: string;
  /** Undefined for a dependency. */
  keep: ReasonCode | undefined;
  evidence: Evidence[];
}

/** `Client` for `pay.Client`. */
export const nameAtSite = ({ calleeText }: SiteFacts): string =>
  /[\p{ID_Continue}$]+(?=\W*$)/u.exec(calleeText)?.[0] ?? calleeText;

const isTarget = (referent: Referent | undefined): referent is KnownClass =>
  referent?.kind === 'class' || (referent?.kind === 'external' && !referent.path.includes('[]'));

function declaredName(target: KnownClass): string | undefined {
  if (target.kind === 'class') return target.name;
  const last = target.path.at(-1) ?? (target.origin === 'global' ? target.source : undefined);
  return last === '()' || last === 'new' ? undefined : last;
}

/** A global namespace that the platform does not have, such as `google.maps`, is a library's. */
const isBuiltIn = ({ origin, source, path }: External): boolean =>
  origin === 'builtin' ||
  (origin === 'global' && (path.length === 0 || STANDARD_GLOBALS.has(source) || source === 'document'));

const BUNDLED_WORKER: Evidence = { weight: -1, text: 'is written so that a bundler finds its script' };

/** webpack and Vite bundle a worker only where they see `new Worker(new URL(…))` in one piece. */
function isBundledWorker(target: KnownClass, { freeNames }: SiteFacts): boolean {
  return target.kind === 'external' && ioOf(target) === 'process' && freeNames.includes('URL');
}

/** Decides whether what a class builds is a collaborator or a value. */
class Judge {
  private readonly verdicts: ClassVerdicts;
  private readonly services: Set<string>;
  private readonly values: Set<string>;

  constructor(private readonly graph: Graph) {
    this.verdicts = new ClassVerdicts(graph);
    this.services = new Set(graph.project.config.services);
    this.values = new Set(graph.project.config.values);
  }

  /** For a class that is built outside any class, where its use says little. */
  isService(target: KnownClass, name = declaredName(target) ?? ''): boolean {
    const marked = this.markOf(target, name);
    if (marked) return marked === 'inject';
    return !this.kindToKeep(target, name) && weightOf(this.verdicts.classEvidence.of(target, name)) >= SERVICE_FROM - 1;
  }

  judge(owner: ClassNode, site: SiteFacts): Judgement {
    const referents = this.graph.resolver.resolve(owner.module, site.callee);
    const candidates = referents.every(isTarget) ? referents : [];
    const judgements = candidates.map((target) => this.judgeAs(target, owner, site));
    const [first] = judgements;
    if (first && judgements.length === 1) return first;
    // A name that stands for one of several services, as when an index file picks one, is a dependency too.
    const isNamed = site.calleeScope === 'outside' && /^[\w$]+$/.test(site.calleeText);
    const isDependency = first && isNamed && judgements.every((it) => !it.keep);
    const isMarked = site.directive === 'keep' || owner.facts.directive === 'keep';
    const isOwn = first && judgements.every((it) => it.keep === 'own-class');
    const isError = site.use.kind === 'thrown' || signalOfName(nameAtSite(site)) === 'error';
    const otherwise = isError ? 'error' : isOwn ? 'own-class' : 'dynamic-target';
    const keep = isDependency ? undefined : isMarked ? 'marked-keep' : otherwise;
    return { target: undefined, targetName: nameAtSite(site), keep, evidence: isDependency ? first.evidence : [] };
  }

  /** As in `new (new Sdk().Client)()`: once the `Sdk` is injected, it is the one that chooses the class. */
  private hasDependencyInCallee(owner: ClassNode, site: SiteFacts): boolean {
    const isInCallee = (it: SiteFacts): boolean => it.start > site.start && it.end <= site.headEnd;
    return (
      /\bnew\s/.test(site.calleeText) && owner.facts.sites.some((it) => isInCallee(it) && !this.judge(owner, it).keep)
    );
  }

  private judgeAs(target: KnownClass, owner: ClassNode, site: SiteFacts): Judgement {
    const targetName = declaredName(target) ?? nameAtSite(site);
    const decided = (keep?: ReasonCode, evidence: Evidence[] = []): Judgement => ({
      target,
      targetName,
      keep,
      evidence,
    });
    const isOwn = target.kind === 'class' && this.graph.hierarchy.isRelated(target, owner);
    const marked = site.directive ?? this.markOf(target, targetName);
    if (marked === 'keep' || owner.facts.directive === 'keep') return decided('marked-keep');
    if (/^[(\s]*(class|function)\b/.test(site.calleeText)) return decided('private-state');
    const kind = this.kindToKeep(target, targetName);
    if (kind && !marked) return decided(kind);
    if (isBundledWorker(target, site)) return decided('built-in', [BUNDLED_WORKER]);
    if (site.use.kind === 'default') return decided('already-default');
    if (site.calleeScope === 'inside' && /^(this|self|new)\b/.test(site.calleeText))
      return decided(isOwn ? 'own-class' : 'dynamic-target');
    if (this.hasDependencyInCallee(owner, site)) return decided('dynamic-target');
    if (marked) return decided(undefined, [{ weight: SERVICE_FROM, text: 'is marked as a service' }]);
    if (site.use.kind === 'thrown') return decided('error');
    if (isOwn) return decided('own-class');
    if (site.use.kind === 'returned' || (site.use.kind === 'local' && site.use.returned)) return decided('product');
    if (isPerClassLogger(targetName, this.verdicts.sitesOf(target))) return decided('own-logger');

    const { isService, evidence } = this.verdicts.of(target, targetName);
    if (isService) return decided(bulkCause(owner, site), evidence);
    const signal = signalOfName(targetName);
    return decided(signal === 'collection' || signal === 'emitter' ? 'private-state' : 'value', evidence);
  }

  /** What a comment or the config says of the class. */
  markOf(target: KnownClass, name: string): 'keep' | 'inject' | undefined {
    const keys = [name, target.kind === 'class' ? target.id : `${target.source}#${name}`];
    if (keys.some((key) => this.values.has(key))) return 'keep';
    if (keys.some((key) => this.services.has(key))) return 'inject';
    return target.kind === 'class' ? target.facts.directive : undefined;
  }

  private kindToKeep(target: KnownClass, name: string): ReasonCode | undefined {
    const root = target.kind === 'class' ? this.graph.hierarchy.foreignBaseOf(target) : target;
    const rootName = typeof root === 'object' ? (declaredName(root) ?? '') : '';
    if (signalOfName(name) === 'error' || signalOfName(rootName) === 'error') return 'error';
    return target.kind === 'external' && isBuiltIn(target) && ioOf(target) === undefined ? 'built-in' : undefined;
  }
}

export const judgeOf = memoiseWeakly((graph: Graph) => new Judge(graph));
