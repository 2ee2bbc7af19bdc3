export const ROOT_FOLDER = '.';

export function parentFolder(path: string): string {
  const slash = path.lastIndexOf('/');
  return slash === -1 ? ROOT_FOLDER : path.slice(0, slash);
}

/** The folders that hold a file, from the root inwards. */
export function foldersDownTo(file: string): string[] {
  const folders = [ROOT_FOLDER];
  for (let slash = file.indexOf('/'); slash !== -1; slash = file.indexOf('/', slash + 1)) {
    folders.push(file.slice(0, slash));
  }
  return folders;
}
