import type { MethodFacts } from '../../facts/class-types';
import type { Project } from '../../project/types';
import { isInertBuiltIn } from '../effects/known-effects';
import type { Hierarchy } from '../hierarchy';
import type { ValueResolver } from '../resolve/resolver';
import { dottedName } from '../resolve/referent-table';
import type { ClassNode, Module, Observation } from '../types';
import type { ClassUses } from './tracking/class-uses';
import type { MethodUse } from './tracking/exposures';
import { Linker } from './tracking/link';
import type { NamedMembers } from './tracking/named-members';
import type { Whereabouts } from './tracking/tokens';
import { Tracker } from './tracking/tracker';

const NOTHING: ReadonlyMap<never, Whereabouts> = new Map<never, Whereabouts>();

/** Says what is done to the instances of each class, and so whether it would show if they gained a field. */
export class Observations {
  private readonly observed: ReadonlyMap<ClassNode, ReadonlyMap<Observation, Whereabouts>>;
  private readonly methodUses: ReadonlyMap<MethodFacts, ReadonlyMap<MethodUse, Whereabouts>>;
  private readonly handedOut: ReadonlySet<ClassNode>;
  readonly classUses: ClassUses;
  readonly namedMembers: NamedMembers;

  /** `loadedUnseen` are the modules that a loader, a tool or an unread file may import. */
  constructor(project: Project, resolver: ValueResolver, hierarchy: Hierarchy, loadedUnseen: ReadonlySet<Module>) {
    const isInTest = (where: string): boolean =>
      resolver.index.modules.get(where.replace(/:\d+$/, ''))?.file.role === 'test';
    const tracker = new Tracker(hierarchy, isInTest);
    const linker = new Linker(tracker, resolver);
    const modules = [...resolver.index.modules.values()];
    for (const module of modules) linker.link(module);
    const [publicFiles, entryPoints] = [new Set(project.publicFiles), new Set(project.entryPoints)];
    for (const module of modules) {
      const { path, facts, file } = module;
      const isForTool = file.role !== 'test' && (entryPoints.has(path) || !linker.imported.has(module));
      const exports = linker.exportsOf(module);
      if (publicFiles.has(path) || facts.exposed.length > 0) tracker.network.expose(exports, 'published', path);
      else if (isForTool) tracker.network.expose(exports, 'invoked', path);
      if (loadedUnseen.has(module)) tracker.network.expose(exports, 'held', path);
    }
    for (const node of hierarchy.ordered) exposeByDeclaration(tracker, node);
    tracker.solve();
    // Only the answers are kept, as the tracker is large.
    ({ observed: this.observed, methodUses: this.methodUses, handedOut: this.handedOut } = tracker.exposures);
    this.classUses = tracker.classUses;
    this.namedMembers = tracker.namedMembers;
  }

  /** Each observation, with the place where it is made. */
  of(node: ClassNode): ReadonlyMap<Observation, Whereabouts> {
    return this.observed.get(node) ?? NOTHING;
  }

  usesOf(method: MethodFacts): ReadonlyMap<MethodUse, Whereabouts> {
    return this.methodUses.get(method) ?? NOTHING;
  }

  /** Whether an object of no known class, such as one that a container gives, may be an instance of this one. */
  isHandedOut(node: ClassNode): boolean {
    return this.handedOut.has(node);
  }
}

/** What a class's base, decorators and unseen callers mean for its instances. */
function exposeByDeclaration({ classes, exposures }: Tracker, node: ClassNode): void {
  const { facts, module, base } = node;
  const [self, instance] = [classes.token('class', node, true), classes.token('instance', node, false)];
  if (node.isPublic) exposures.expose(self, 'published', module.path);
  // The class itself is followed into its decorators.
  if (facts.decorators.length > 0 || facts.methods.some((it) => it.decorated))
    exposures.expose(classes.token('prototype', node, true), 'held', module.path);
  // A file that cannot be read, such as a Vue component, may do anything with what it builds.
  const unread = node.unseenCallers.find(({ kind }) => kind === 'unread-file' || kind === 'outside-project');
  if (unread) exposures.expose(classes.token('instance', node, true), 'lost', unread.place);
  if (base === undefined || (base !== 'unknown' && base.kind === 'class')) return;
  // Wherever an error is caught, it may be printed with all its keys.
  if (base !== 'unknown' && dottedName(base).endsWith('Error')) exposures.expose(instance, 'printed', module.path);
  if (base !== 'unknown' && isInertBuiltIn(base)) return;
  exposures.observe(instance, 'foreign-base', module.path);
  exposures.expose(instance, 'held', module.path);
}
