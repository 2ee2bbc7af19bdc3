import { STANDARD_GLOBALS } from '../../ecosystem/platform-globals';
import type { Project } from '../../project/types';
import { append } from '../collections';
import type { Flow } from '../instances/flow';
import { namesOf, type NamedClasses } from './named-classes';
import type { ValueResolver } from '../resolve/resolver';
import type { ClassNode } from '../types';

/** Finds every invocation of each class. One that cannot be resolved counts for all classes of its name. */
export function linkCallers(
  resolver: ValueResolver,
  flow: Flow,
  named: NamedClasses,
  classes: readonly ClassNode[],
): void {
  const byName = new Map<string | null, ClassNode[]>();
  for (const node of classes) append(byName, node.name, node);
  for (const module of resolver.index.modules.values()) {
    for (const invocation of module.facts.invocations) {
      const { callee, kind } = invocation;
      const resolved = resolver.resolve(module, callee);
      const isKnown = resolved.length > 0 && resolved.every((it) => it.kind !== 'unknown');
      for (const referent of isKnown ? resolved : flow.mayHold(module, callee)) {
        if (referent.kind === 'class' && (kind !== 'call' || referent.facts.form !== 'class'))
          referent.callers.push(
            resolved.includes(referent) ? { module, invocation } : { module, invocation, indirect: true },
          );
      }
      const isGlobal = resolved.some(
        (it) => it.kind === 'external' && it.origin === 'global' && !STANDARD_GLOBALS.has(it.source),
      );
      if (kind === 'call') continue;
      const namesakes = isKnown && !isGlobal ? [] : namesOf(module, callee).flatMap((name) => byName.get(name) ?? []);
      for (const node of [...namesakes, ...named.at(module, callee, true)]) {
        if (node.callers.at(-1)?.invocation !== invocation) node.callers.push({ module, invocation, byNameOnly: true });
      }
    }
  }
}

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

/** A file that could not be analysed may build any class that it names, or whose file it names. */
export function linkUnreadCallers(project: Project, files: readonly string[], classes: readonly ClassNode[]): void {
  for (const file of files) {
    let text: string;
    try {
      text = project.read(file).text;
    } catch {
      // Unreadable to us, so it may build anything.
      for (const node of classes) node.unreadCallers.push({ file, count: 0 });
      continue;
    }
    const words = new Set(text.match(/[\w$]+/g));
    // A file with a class of its own by that name, such as a bundle, means that one.
    const declared = new Set(Array.from(text.matchAll(/\b(?:class|function) ([A-Z][\w$]*)/g), ([, name]) => name));
    const specifiers = [...text.matchAll(/(?:from|require\s*\(|import\s*\(?)\s*['"]([^'"\n]+)['"]/g)];
    const imported = new Set(
      specifiers
        .map(([, specifier = '']) => project.resolve(file, specifier, 'import'))
        .map((it) => it.kind === 'file' && it.path),
    );
    const counts = new Map<string, number>();
    for (const match of text.matchAll(/\bnew\s+(?:[\w$]+\.)*([\w$]+)\s*(?:<[^()]*>)?\(/g)) {
      const name = match[1] ?? '';
      counts.set(name, Math.max(counts.get(name) ?? 0, countArguments(text, match.index + match[0].length - 1)));
    }
    for (const node of classes) {
      if ((words.has(node.name) && !declared.has(node.name)) || imported.has(node.module.path))
        node.unreadCallers.push({ file, count: counts.get(node.name) ?? 0 });
    }
  }
}
