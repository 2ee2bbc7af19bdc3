import path from 'node:path';
import { textOnDisk } from '../disk';
import { vendorFolderOf } from '../discovery/file-kinds';
import type { Package } from '../resolution/packages';
import { below, foldersAbove, isWithin, joinPath, parentOf } from '../paths';
import type { RoleContext } from './package-roles';

const PAGE = /\.html?$/;
const NOT_THE_APPLICATION = /(^|\/)(docs?|examples?|demos?|samples?|bench(marks?)?)\//;
const SCRIPT_SOURCE = /<script\b[^>]*?\ssrc\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/gi;
const ON_ANOTHER_HOST = /^(\w+:|\/\/)/;

/** The source files that the pages of a package load with `<script src>`. */
export function pageScripts(context: RoleContext, owner: Package): string[] {
  const { directory } = owner;
  const pages = context.filesOf(owner).filter((file) => PAGE.test(file));
  return pages
    .filter((page) => !NOT_THE_APPLICATION.test(below(directory, page)))
    .flatMap((page) => {
      const html = (textOnDisk(path.join(context.root, page)) ?? '').replace(/<!--[^]*?-->/g, '');
      const urls = Array.from(html.matchAll(SCRIPT_SOURCE), (match) => match[1] ?? match[2] ?? match[3] ?? '');
      // The server decides what `/` is. It is most often the page's own folder, or one above it.
      const roots = foldersAbove(page).filter((folder) => isWithin(directory, folder));
      return urls
        .filter((url) => url !== '' && !ON_ANOTHER_HOST.test(url))
        .flatMap((url) => {
          const bases = url.startsWith('/') ? [...roots, joinPath(directory, 'public')] : [parentOf(page)];
          const relative = url.replace(/^\/|[?#].*$/g, '');
          return bases.map((base) => context.sourceAt(joinPath(base, relative))).find(Boolean) ?? [];
        });
    })
    .filter((file) => vendorFolderOf(file, directory) === undefined);
}
