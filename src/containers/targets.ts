import { TARGET_ENTRIES } from '../ecosystem/containers/list';
import { plain } from './plain/target';
import type { ContainerLibrary } from './target';

/** The libraries come first, in the order in which a project's dependencies are searched for a default. */
export const TARGETS: readonly ContainerLibrary[] = [
  ...TARGET_ENTRIES.map(({ id }) => (require(`./${id}/target`) as { target: ContainerLibrary }).target),
  plain,
];
