// What the short formats, text and markdown, choose to show.
import { groupBy, type Group } from '../project/helpers/collections';
import { parentFolder, ROOT_FOLDER } from './folders';
import { largestGroups } from './ordering';
import type { Report, ReportClass, ReportFolder, ReportSite } from './types';

export function blockedByReason({ sites }: Report): [string, Group<ReportSite>][] {
  const blocked = sites.filter(({ verdict }) => verdict === 'blocked');
  return largestGroups(blocked, ({ reason }) => reason);
}

/**
 * The folders with the most hard-wired dependencies, none inside another. A folder that holds over a third of them says
 * little, so its subfolders stand in for it where they account for most of its share.
 */
export function hottestFolders({ folders }: Report, limit: number): ReportFolder[] {
  const root = folders.find(({ path }) => path === ROOT_FOLDER);
  if (!root) return [];
  const coupled = folders.filter((folder) => folder !== root && folder.before.hardWired > 0);
  const inside = groupBy(coupled, ({ path }) => parentFolder(path));
  const chosen = new Set([root]);
  for (const folder of chosen) {
    const parts = inside.get(folder.path) ?? [];
    const share = parts.reduce((sum, part) => sum + part.before.hardWired, 0);
    if (folder.before.hardWired * 3 <= root.before.hardWired || share * 2 <= folder.before.hardWired) continue;
    chosen.delete(folder);
    for (const part of parts) chosen.add(part);
  }
  if (chosen.size < 2) return [];
  return [...chosen].sort((a, b) => b.before.hardWired - a.before.hardWired).slice(0, limit);
}

/** How to name the class in a command that is safe to paste, or undefined if no quoting suits every shell. */
export function commandArgument({ classes }: Report, { id, name }: ReportClass): string | undefined {
  return shellWord(classes.filter((other) => other.name === name).length === 1 ? name : id);
}

function shellWord(text: string): string | undefined {
  if (/^[\w./][\w./#@-]*$/.test(text)) return text;
  return /^[\p{L}\w$@][\p{L}\w$./#@ -]*$/u.test(text) ? `'${text}'` : undefined;
}

/** The commands worth running next, each with what it is for. The last is the main one. */
export function nextSteps(
  report: Report,
  top: ReportClass | undefined,
  paths: readonly string[] = [],
): [command: string, purpose: string][] {
  const { sites, findings, classes } = report.summary;
  const argument = top && commandArgument(report, top);
  const scope = paths.map((path) => ` ${shellWord(path.replaceAll('\\', '/')) ?? '<path>'}`).join('');
  const steps: [string, string][] = [];
  if (argument) steps.push([`unnew explain ${argument}`, 'why each site got its verdict']);
  if (classes > 0) steps.push([`unnew report${scope} --out report.html`, 'explore the graph']);
  else steps.push(['unnew report <folder>', 'there are no classes here; look elsewhere']);
  if (sites.inject + sites.factory > 0) steps.push([`unnew migrate${scope}`, 'preview the change as a diff']);
  else if (findings > 0)
    steps.push([`unnew check${scope} --update-baseline`, 'accept these findings and fail on new ones']);
  return steps;
}
