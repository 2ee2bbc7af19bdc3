import type { SiteFacts, SiteUse } from '../facts/class-types';
import { causeOf } from '../graph/callers/unseen-callers';
import { obtain } from '../graph/collections';
import { Effect } from '../graph/effects/effect';
import type { Graph } from '../graph/graph';
import { effectOfConstructing } from '../graph/effects/known-effects';
import { dottedName } from '../graph/resolve/referent-table';
import type { ClassNode, External, Module } from '../graph/types';
import type { Project } from '../project/types';
import { judgeOf } from '../lift/classify/judge';
import { Loading } from './load-order/loading';
import { MockedModules } from './load-order/mocked-modules';
import type { SourceModule } from '../source/source-module';
import { parsedFile } from '../source/parsed-files';

/** A class of the project, or one from a package or the platform. */
export type KnownClass = ClassNode | External;

export const nameOfClass = (known: KnownClass): string =>
  known.kind === 'class' ? known.name : (known.path.at(-1) ?? known.source);

export const idOfClass = (known: KnownClass): string => (known.kind === 'class' ? known.id : dottedName(known));

/** The questions that wiring asks of the graph. Only the files that it copies from or edits are parsed again. */
export class Knowledge {
  readonly project: Project;
  readonly loading: Loading;
  readonly mocked: MockedModules;
  private constructorTypes: Set<string> | undefined;
  private readonly callees = new Map<Module, Map<number, number>>();
  private readonly sites = new Map<Module, Map<number, [ClassNode, SiteFacts]>>();

  constructor(readonly graph: Graph) {
    this.project = graph.project;
    this.loading = new Loading(graph);
    this.mocked = new MockedModules(graph, this.loading);
  }

  module(path: string): SourceModule {
    return parsedFile(this.project, path);
  }

  isEditable(path: string): boolean {
    return this.graph.modules.get(path)?.file.selected === true;
  }

  /** The one class that the `new` at this offset can build. */
  classBuiltAt(file: string, start: number): KnownClass | undefined {
    const module = this.graph.modules.get(file);
    if (!module) return undefined;
    const callee = obtain(this.callees, module, () => {
      const constructions = module.facts.invocations.filter(({ kind }) => kind === 'new');
      return new Map(constructions.map((it) => [it.start, it.callee]));
    }).get(start);
    const [only, ...others] = callee === undefined ? [] : this.graph.resolver.resolve(module, callee);
    return others.length === 0 && (only?.kind === 'class' || only?.kind === 'external') ? only : undefined;
  }

  /** The class of the `new` at this offset, if it is a service by itself or by the way a class would use it. */
  serviceAt(file: string, start: number, name = '', isInFactory = false): KnownClass | undefined {
    const known = this.classBuiltAt(file, start);
    const judge = judgeOf(this.graph);
    if (!known || judge.isService(known)) return known;
    const module = this.graph.modules.get(file)!;
    const [owner, site] =
      obtain(this.sites, module, () => {
        const all = module.classes.flatMap((node) => node.facts.sites.map((it): [ClassNode, SiteFacts] => [node, it]));
        return new Map(all.map((pair) => [pair[1].start, pair]));
      }).get(start) ?? [];
    // Lifting has hidden the use that counted in its favour, so it is judged as it would have stood in the body.
    const uses: SiteUse[] = [
      { kind: 'field', name },
      { kind: 'local', name, called: true, inspected: false, passed: false, returned: false },
    ];
    const isKept = (use: SiteUse): boolean => {
      const { keep } = judge.judge(owner!, { ...site!, use }, judge.isService(owner!));
      // Whoever made a factory of it meant it to be injected, whatever little is known of the class.
      return keep !== undefined && !(isInFactory && keep === 'value');
    };
    return site && !uses.every(isKept) ? known : undefined;
  }

  /** Why the class may be built where no call can be completed, as the end of a sentence. */
  unseenCallers({ module: { path }, unseenCallers: [unseen] }: ClassNode): string | undefined {
    if (unseen) return causeOf(unseen);
    return this.mocked.isLoadedByName(path) ? 'its file may be loaded by name' : undefined;
  }

  /** Each `X` in a `ConstructorParameters<typeof X>`. */
  namesInConstructorTypes(): ReadonlySet<string> {
    if (this.constructorTypes) return this.constructorTypes;
    const typed = [...this.graph.modules.values()].filter(({ facts, settings }) => facts.types || settings.typeChecked);
    const uses = typed.flatMap(({ path }) => [
      ...this.project.read(path).text.matchAll(/ConstructorParameters<\s*typeof\s+(?:[\w$]+\.)*([\w$]+)/g),
    ]);
    return (this.constructorTypes = new Set(uses.map(([, name]) => name!)));
  }

  constructionEffect(known: KnownClass): Effect {
    return known.kind === 'class' ? this.graph.effects.ofConstruction(known) : effectOfConstructing(known);
  }

  /** What the field initialisers do that run before the constructor's defaults. */
  earlyFieldEffect({ base, module, facts }: ClassNode): Effect {
    if (base !== undefined || !(module.settings.defineFields || facts.ownConstructor?.hasDirective)) return Effect.none;
    return this.graph.effects.of(this.graph.resolver.referents.function(module, facts.initialiser)) & Effect.anything;
  }
}
