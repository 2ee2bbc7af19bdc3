import type { Project } from '../../project/types';

/** Apart from the rest, so that a report on any other project does not load it. */
export function targetsNest(project: Project, named = project.config.container?.target): boolean {
  if (named) return named === 'nest';
  return ['package.json', ...project.entryPoints].some((file) => project.dependsOn(file, '@nestjs/core'));
}
