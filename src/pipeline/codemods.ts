import { librariesBuilding } from '../containers/libraries-in-use';
import { notesOnBlocked } from '../lift/notes';
import { planLift } from '../lift/plan-lift';
import type { ContainerName } from '../ecosystem/containers/list';
import { findClass } from '../report/find-class';
import type { Change, ChangedClass, Codemod } from '../source/change';
import { withEnvExample } from '../lift/rewrite/env-example';
import { rewriteLift } from '../lift/rewrite/rewrite-lift';
import { analyseEdited, type Analysis } from './analyse';

export type CodemodName = 'lift' | 'wire' | 'migrate';

export interface CodemodOptions {
  /** The only classes to change, each as `Name` or `file#Name`. */
  classes?: readonly string[];
  /** When lifting: also service-locator look-ups and `getInstance()` calls. */
  locators?: boolean;
  /** When lifting: also reads of `process.env`. */
  env?: boolean;
  /** When lifting: also the shared instances, ORM models and static services that a class takes from module scope. */
  imports?: boolean;
  /** When lifting: also these modules, each a package or a file from the project's root. */
  import?: readonly string[];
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
  const { classes, locators, env, container, share } = options;
  const only = classes && new Set(classes.map((query) => findClass(graph.classes, query).id));

  const lift: Codemod = (leftOut) => {
    const plan = planLift(graph, { only, leftOut, locators, env, imports: options.imports, import: options.import });
    const lifted = rewriteLift(graph, plan);
    const change = { ...lifted, notes: [...lifted.notes, ...notesOnBlocked(plan)] };
    return env ? withEnvExample(graph, change) : change;
  };
  const wire = (input: Analysis, leftOut: ReadonlySet<string>): Change => {
    const libraries = librariesBuilding(input.graph, container);
    if (libraries.length === 0) return wireRoots(input, leftOut);
    const { injectChange } =
      require('../containers/injection/inject-change') as typeof import('../containers/injection/inject-change');
    const injected = injectChange(input.graph, libraries, { only, leftOut, locators, env, share });
    return inSequence(injected, wireRoots(after(input, injected), leftOut));
  };
  const wireRoots = (input: Analysis, leftOut: ReadonlySet<string>): Change => {
    const { wireChange } = require('../containers/wire-change') as typeof import('../containers/wire-change');
    const wired = wireChange(input.graph, { only, leftOut, container, require: options.require });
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
    return inSequence(lifted, wire(after(analysis, lifted), new Set([...leftOut, ...unwired])));
  };
}

function after(analysis: Analysis, { files }: Change): Analysis {
  return files.length > 0 ? analyseEdited(analysis, new Map(files.map((file) => [file.path, file.after]))) : analysis;
}

/** One change that does what `first` does and then `second`. */
function inSequence(first: Change, second: Change): Change {
  const files = new Map(first.files.map((file) => [file.path, file]));
  for (const file of second.files) files.set(file.path, { ...(files.get(file.path) ?? file), after: file.after });
  const classes = new Map<string, ChangedClass>(first.classes.map((changed) => [changed.id, changed]));
  for (const changed of second.classes) {
    const earlier = classes.get(changed.id) ?? changed;
    const { id, name, file, liftedSites } = earlier;
    classes.set(id, {
      id,
      name,
      file,
      liftedSites,
      // In a deep hierarchy these lists are long, and they are rarely asked for.
      get files() {
        return [...new Set([...earlier.files, ...changed.files])];
      },
    });
  }
  return {
    files: [...files.values()]
      .filter(({ before, after }) => before?.text !== after)
      .sort((a, b) => (a.path < b.path ? -1 : 1)),
    classes: [...classes.values()],
    notes: [...first.notes, ...second.notes],
  };
}
