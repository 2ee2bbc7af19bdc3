import { sole } from '../../project/helpers/collections';
import type { ClassGraph } from '../build/class-graph';
import { foldersDownTo, ROOT_FOLDER } from '../folders';
import type { Report, ReportClass } from '../types';

/** Not a path that a project can have, since paths are relative. */
export const THIRD_PARTY = '/third-party';

export interface Folder {
  path: string;
  parent: Folder | undefined;
  folders: Folder[];
  classes: ReportClass[];
  /** Every class at or below it that has an edge. */
  all: ReportClass[];
  /** How many classes it holds, with an edge or without. */
  size: number;
}

/** The classes that have an edge, by folder. A folder that holds only one other is skipped, to save a click. */
export class FolderTree {
  readonly root: Folder;
  private readonly byPath = new Map<string, Folder>();

  constructor({ classes, folders }: Report, graph: ClassGraph) {
    this.root = this.ensure(ROOT_FOLDER, undefined);
    for (const entry of classes) {
      if (graph.dependencies(entry.id).length + graph.dependants(entry.id).length === 0) continue;
      let folder: Folder | undefined;
      for (const path of entry.file === null ? [ROOT_FOLDER, THIRD_PARTY] : foldersDownTo(entry.file)) {
        folder = this.ensure(path, folder);
        folder.all.push(entry);
      }
      folder?.classes.push(entry);
    }
    const sizes = new Map(folders.map((folder) => [folder.path, folder.classes]));
    for (const folder of this.byPath.values()) folder.size = sizes.get(folder.path) ?? folder.all.length;
    this.root = skipWrappers(this.root);
    this.root.parent = undefined;
    const visible = [this.root];
    for (const folder of visible) {
      folder.folders = folder.folders.map(skipWrappers);
      for (const child of folder.folders) child.parent = folder;
      visible.push(...folder.folders);
    }
  }

  get(path: string): Folder {
    return skipWrappers(this.byPath.get(path) ?? this.root);
  }

  has(path: string): boolean {
    return this.byPath.has(path);
  }

  /** From the root to the folder itself. */
  trail(folder: Folder): Folder[] {
    const trail = [folder];
    for (let above = folder.parent; above; above = above.parent) trail.unshift(above);
    return trail;
  }

  private ensure(path: string, parent: Folder | undefined): Folder {
    let folder = this.byPath.get(path);
    if (!folder) {
      folder = { path, parent, folders: [], classes: [], all: [], size: 0 };
      this.byPath.set(path, folder);
      parent?.folders.push(folder);
    }
    return folder;
  }
}

function skipWrappers(folder: Folder): Folder {
  const only = folder.classes.length === 0 ? sole(folder.folders) : undefined;
  return only ? skipWrappers(only) : folder;
}

/** The folder's path as seen from `from`, one of the folders above it. */
export function folderName({ path, parent }: Folder, from = parent): string {
  if (path === THIRD_PARTY) return 'third-party';
  return `${from && path.startsWith(`${from.path}/`) ? path.slice(from.path.length + 1) : path}/`;
}
