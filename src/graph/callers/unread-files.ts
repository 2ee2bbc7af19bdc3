// Code that is searched rather than parsed: templates, scripts, files that failed to parse, and the rest of a repository.
import { BROWSER_GLOBALS, STANDARD_GLOBALS } from '../../ecosystem/platform-globals';
import { isSourceName } from '../../project/discovery/file-kinds';
import { filesInClosedFolders } from '../../project/discovery/ignored-builds';
import { namesBuiltIn, wordsIn } from '../../project/other-code/names-in-text';
import { importsIn } from '../../project/other-code/specifiers-in-text';
import { joinPath, parentOf } from '../../project/paths';
import { readIfText } from '../resolve/named-paths';
import type { ClassNode } from '../types';
import type { CallerContext } from './link-unseen';
import { addUnseen, type UnseenKind } from './unseen-callers';

/** `new shop.Orders(`, and `new (require('./shop').Orders)(`. */
const CONSTRUCTION = /\bnew(?:\s+(?:[\w$]+\.)*([\w$]+)|\s*\((?:[^()]|\([^()]*\))*\))\s*(?:<[^()]*>)?\(/g;

/** Counts the arguments in the parentheses that open at `start`, well enough for text that does not parse. */
function countArguments(text: string, start: number): number {
  const tokens = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`[^`]*`|\.\.\.|\S/g;
  tokens.lastIndex = start + 1;
  let count = 0;
  let startsArgument = true;
  for (
    let depth = 0, match = tokens.exec(text);
    match && !(depth === 0 && match[0] === ')');
    match = tokens.exec(text)
  ) {
    const [token] = match;
    if (depth === 0 && token === '...') return Infinity;
    if (startsArgument) count++;
    startsArgument = depth === 0 && token === ',';
    depth += '([{'.includes(token) ? 1 : ')]}'.includes(token) ? -1 : 0;
  }
  return count;
}

/** By class name, the most arguments that it is built with. Names that no class has, such as an alias, count under ''. */
function argumentCounts({ byName }: CallerContext, text: string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const match of text.matchAll(CONSTRUCTION)) {
    const [whole, name = ''] = match;
    const key = byName.has(name) ? name : '';
    if (key === '' && (STANDARD_GLOBALS.has(name) || BROWSER_GLOBALS.has(name))) continue;
    counts.set(key, Math.max(counts.get(key) ?? 0, countArguments(text, match.index + whole.length - 1)));
  }
  return counts;
}

/** The classes that a text can get at through its imports. */
function importedBy(
  { project, resolver: { index }, exported }: CallerContext,
  file: string,
  text: string,
): ClassNode[] {
  // A command runs in the package's folder, wherever its script is kept.
  const manifest = joinPath(project.settingsOf(file).packageDirectory, 'package.json');
  const importers = isSourceName(file) || parentOf(file) === parentOf(manifest) ? [file] : [file, manifest];
  return [...importsIn(text)].flatMap(([specifier, names]) => {
    const resolutions = importers.map((from) => project.resolve(from, specifier, 'import'));
    const found = resolutions.flatMap((it) => index.modulesOf(it));
    const isLost = resolutions.every((it) => it.kind === 'unresolved' || (it.kind === 'package' && it.isStray));
    return exported.load(isLost ? index.guessesFor(file, specifier) : found, names);
  });
}

function linkText(
  context: CallerContext,
  kind: UnseenKind,
  file: string,
  text: string,
  imported: ClassNode[],
  names: string[],
): void {
  const reached = new Set(imported);
  // A file with a class of its own by that name, such as a bundle, means that one.
  const declared = new Set(Array.from(text.matchAll(/\b(?:class|function) ([A-Z][\w$]*)/g), ([, name]) => name));
  const named = [...new Set(names)].flatMap((name) => (declared.has(name) ? [] : (context.byName.get(name) ?? [])));
  if (reached.size + named.length === 0) return;
  const counts = argumentCounts(context, text);
  for (const node of new Set([...reached, ...named])) {
    const underAlias = reached.has(node) && !counts.has(node.name) ? counts.get('') : undefined;
    addUnseen(node, { kind, place: file, passes: counts.get(node.name) ?? underAlias ?? 0 });
  }
}

function textsOf({ project, classes }: CallerContext, files: readonly string[]): Map<string, string> {
  const texts = new Map<string, string>();
  for (const file of files) {
    try {
      texts.set(file, project.read(file).text);
    } catch {
      // Unreadable to us, so it may build anything.
      for (const node of classes) addUnseen(node, { kind: 'unread-file', place: file, passes: 0 });
    }
  }
  return texts;
}

export function linkUnreadFiles(context: CallerContext, unparsed: readonly string[]): void {
  const { project, resolver, byName, exported } = context;
  const isGlobal = (name: string): boolean =>
    byName.get(name)?.some((it) => it.isPublic || it.module.facts.format === 'script') === true;
  const foreign = textsOf(context, project.foreignFiles);
  const closed = filesInClosedFolders(project, new Map([...foreign].filter(([file]) => isSourceName(file))));
  for (const [file, text] of [...textsOf(context, unparsed), ...foreign]) {
    // A page is full of words. Without an import, one can mean a class only if that is a global, or is used as a class.
    const words = wordsIn(file, text);
    const names = isSourceName(file) ? words : [...words.filter(isGlobal), ...namesBuiltIn(file, text)];
    const inReach = closed.has(file) ? names.filter(isGlobal) : names;
    linkText(context, 'unread-file', file, text, importedBy(context, file, text), inReach);
  }
  for (const file of project.textFiles) {
    const text = readIfText(project, file)?.text ?? '';
    linkText(context, 'unread-file', file, text, importedBy(context, file, text), namesBuiltIn(file, text));
  }
  for (const { file, imports } of project.outsideCallers()) {
    const imported = exported.load(imports.flatMap((it) => resolver.index.modules.get(it) ?? []));
    linkText(context, 'outside-project', file, readIfText(project, file)?.text ?? '', imported, []);
  }
}
