import path from 'node:path';
import { installedPackage } from '../project/installed-package';
import { readJsonObject } from '../project/json-file';
import type { Project } from '../project/types';
import type { ContainerLibrary } from './target';
import { inversify, inversify6 } from './inversify/target';

/** The major version that the file's package asks for, or else the one that is installed. */
function majorVersion(project: Project, file: string, name: string): number | undefined {
  const listed = [project.settingsOf(file).packageDirectory, ''].flatMap((directory) => {
    const manifest = path.posix.join(directory, 'package.json');
    const json = project.exists(manifest) ? readJsonObject(path.join(project.root, manifest), manifest) : undefined;
    const ranges = { ...(json?.devDependencies as object), ...(json?.dependencies as object) } as Record<
      string,
      unknown
    >;
    return /^[~^=v]?(\d+)/.exec(String(ranges[name]))?.[1] ?? [];
  });
  if (listed.length > 0) return Number(listed[0]);
  return installedPackage(path.join(project.root, path.dirname(file)), name)?.major;
}

/** The target as the version of its library that the container at `file` will load needs it written. */
export function installedTarget(project: Project, file: string, target: ContainerLibrary): ContainerLibrary {
  return target === inversify && (majorVersion(project, file, 'inversify') ?? 7) < 7 ? inversify6 : target;
}
