import { librariesBuilding } from '../containers/libraries-in-use';
import type { ContainerName } from '../ecosystem/containers/list';
import { idsOfClasses } from '../report/find-class';
import type { Change, Codemod } from '../source/change';
import { withLongLinesBroken } from '../source/long-lines';
import type { Analysis } from './analyse';
import { choicesOf, liftChange, type LiftChoices } from './lifting';
import { after, inSequence } from './sequence';

export type CodemodName = 'lift' | 'wire' | 'migrate';

export interface CodemodOptions extends LiftChoices {
  /** The only classes to change, each as `Name` or `file#Name`. */
  classes?: readonly string[];
  /** When wiring: by default the configured one, else the library that the project depends on, else `plain`. */
  container?: ContainerName;
  /** When wiring: also drops the defaults that other callers rely on, and completes those callers. */
  require?: boolean;
  /** When wiring: makes singletons of the services that are shown to be stateless. */
  share?: boolean;
}

/** @internal `unwired` are the classes that `migrate` only lifts. */
export function codemodFor(
  analysis: Analysis,
  name: CodemodName,
  options: CodemodOptions = {},
  unwired: readonly string[] = [],
): Codemod {
  const { graph } = analysis;
  const { classes, container, share } = options;
  const choices = choicesOf(options);
  const only = idsOfClasses(graph.classes, classes);

  const isInjected = name === 'migrate' && librariesBuilding(graph, container).length > 0;
  const lift: Codemod = (leftOut) =>
    withLongLinesBroken(graph.project, liftChange(analysis, { ...choices, only, leftOut, isInjected }));
  const wire = (input: Analysis, leftOut: ReadonlySet<string>): Change =>
    withLongLinesBroken(input.graph.project, wireAll(input, leftOut));
  const wireAll = (input: Analysis, leftOut: ReadonlySet<string>): Change => {
    const libraries = librariesBuilding(input.graph, container);
    if (libraries.length === 0) return wireRoots(input, leftOut);
    const { injectChange } =
      require('../containers/injection/inject-change') as typeof import('../containers/injection/inject-change');
    const injected = injectChange(input.graph, libraries, { ...choices, only, leftOut, share });
    return inSequence(
      injected,
      wireRoots(after(input, injected), leftOut, injected.classes.length + injected.notes.length > 0),
    );
  };
  const wireRoots = (input: Analysis, leftOut: ReadonlySet<string>, hasContainer = false): Change => {
    const { wireChange } = require('../containers/wire-change') as typeof import('../containers/wire-change');
    const wired = wireChange(input.graph, { only, leftOut, container, require: options.require, hasContainer });
    if (!share) return wired;
    // What can be shared is judged on the wired text, as a later run would judge it.
    const shared = wireChange(after(input, wired).graph, { only, leftOut, container, share });
    return inSequence(wired, { ...shared, notes: [] });
  };
  if (name === 'lift') return lift;
  if (name === 'wire') return (leftOut) => wire(analysis, leftOut);
  // Wiring sees only the lifted text, as it would in a run of its own, so that `lift` then `wire` equals `migrate`.
  return (leftOut) => {
    const lifted = lift(leftOut);
    const { hasRoots } = require('../containers/wire-change') as typeof import('../containers/wire-change');
    // Otherwise wiring only says why it does nothing, which takes no second analysis.
    const canWire = isInjected || hasRoots(graph, options);
    return inSequence(lifted, wire(canWire ? after(analysis, lifted) : analysis, new Set([...leftOut, ...unwired])));
  };
}
