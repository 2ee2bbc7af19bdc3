import type { Graph } from '../../graph/graph';
import { UserError } from '../../project/user-error';
import { Sources } from '../reading/sources';
import type { WireOptions } from '../wire-change';
import { listingsOf } from './listings';

/** What `wire` has to say where the modules stand in for a container. */
export function notesOnWiring(graph: Graph, options: WireOptions): string[] {
  if (listingsOf(new Sources(graph)).some(({ module }) => module.file.role !== 'test'))
    return unsupported(graph, options);
  const problem = 'the nest target adds providers to modules, and no `@Module` here has providers or controllers';
  if (options.container === 'nest') throw new UserError(`${problem}; try --container plain`);
  return [`Nothing was wired: ${problem}. Try --container plain.`];
}

/** Nest has its own ways to do these, in the modules. */
function unsupported({ project }: Graph, options: WireOptions): string[] {
  const { target: _target, services = {}, ...settings } = project.config.container ?? {};
  const ofServices = Object.values(services).flatMap((it) => Object.keys(it).filter((key) => key !== 'lifetime'));
  const ignored = [
    ...(options.require ? ['--require'] : []),
    ...Object.keys(settings).map((key) => `container.${key}`),
    ...[...new Set(ofServices)].map((key) => `container.services.*.${key}`),
  ];
  return ignored.length > 0
    ? [`The nest target cannot express ${ignored.join(', ')}, so it takes no notice of that.`]
    : [];
}
