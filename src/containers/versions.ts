import type { ContainerEntry } from '../ecosystem/containers/entry';
import type { Project } from '../project/types';

/** The oldest version that the file's package allows, or else the one that is installed. */
export function versionOf(project: Project, file: string, name: string): string | undefined {
  const listed = [file, 'package.json'].flatMap((inPackage) => {
    const json = project.manifestOf(inPackage);
    const ranges: Record<string, unknown> = { ...(json.devDependencies as object), ...(json.dependencies as object) };
    return /^[~^=v]?(\d[\d.]*)/.exec(String(ranges[name]))?.[1] ?? [];
  });
  return listed[0] ?? project.installedPackage(file, name)?.version;
}

/** Whether the version of the library that `file` will load has a feature. One that is not known is the latest. */
export type HasFeature = <Entry extends ContainerEntry>(
  entry: Entry,
  feature: keyof Entry['since'] & string,
) => boolean;

export const featuresAt =
  (project: Project, file: string): HasFeature =>
  (entry, feature) => {
    const version = versionOf(project, file, entry.package);
    return version === undefined || version.localeCompare(entry.since?.[feature] ?? '0', 'en', { numeric: true }) >= 0;
  };
