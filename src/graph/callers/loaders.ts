// Classes that are reached by a path and not by an import: by a loader, or by a tool that a config points at them.
import * as loaders from '../../ecosystem/module-loaders';
import { BROWSER_GLOBALS, MODULE_GLOBALS, STANDARD_GLOBALS } from '../../ecosystem/platform-globals';
import { nameOf, valueAt } from '../../facts/values';
import { parentOf } from '../../project/paths';
import type { SourceFile } from '../../project/types';
import { descendantsOf } from '../hierarchy';
import { hasFolderKey, mayBeLoaded, namesNothing, readIfText, type NamedPath } from '../resolve/named-paths';
import { dottedName } from '../resolve/referent-table';
import type { ClassNode, Module, Referent } from '../types';
import type { CallerContext } from './link-unseen';
import { scannedFiles } from './scanned-folders';
import { addUnseen } from './unseen-callers';
import { once } from '../../project/helpers/memoise';

/** Who gets a path: a known loader, a package that may be one, someone unknown, or code that loads nothing. */
type Reader = { is: 'loader' | 'package'; name: string } | { is: 'unknown' | 'harmless' };

const isBuiltBy = (role: SourceFile['role'], node: ClassNode): boolean =>
  [...descendantsOf(node)].some(({ callers }) =>
    callers.some(({ module, invocation }) => invocation.kind !== 'super' && module.file.role === role),
  );

function readerOf(callee: Referent, method: string): Reader {
  const external = callee.kind === 'external' ? callee : undefined;
  if (external?.origin === 'package' && loaders.ONLY_HANDLE_FILES.test(external.source)) return { is: 'harmless' };
  if (external?.origin === 'package') {
    const isLoader = loaders.FOLDER_LOADERS.test(external.source) || loaders.LOADING_METHODS.test(method);
    return { is: isLoader ? 'loader' : 'package', name: external.source };
  }
  if (external) {
    if (loaders.OTHER_REQUIRES.test(dottedName(external))) return { is: 'loader', name: `\`${method || 'require'}\`` };
    const isPlatform = [STANDARD_GLOBALS, MODULE_GLOBALS, BROWSER_GLOBALS].some((it) => it.has(external.source));
    return { is: external.origin === 'builtin' || isPlatform ? 'harmless' : 'unknown' };
  }
  const isLoader = callee.kind === 'unknown' && loaders.LOADING_METHODS.test(method);
  return isLoader ? { is: 'loader', name: `\`${method}\`` } : { is: 'unknown' };
}

function readerOfPath({ resolver }: CallerContext, named: NamedPath): Reader {
  const { file, keys, receiver, path } = named;
  const module = resolver.index.modules.get(file);
  let reader: Reader = { is: 'unknown' };
  if (module && receiver !== undefined) {
    const method = nameOf(valueAt(module.facts.values, receiver)) ?? '';
    const readers = resolver.resolve(module, receiver).map((callee) => readerOf(callee, method));
    reader = readers.find((it) => 'name' in it) ?? readers.find((it) => it.is !== 'harmless') ?? { is: 'harmless' };
  }
  if (reader.is === 'loader')
    return keys.some((key) => /^(cwd|exclude\w*|ignore\w*)$/.test(key)) ? { is: 'harmless' } : reader;
  const isInlineCode = path.includes('require(');
  if (isInlineCode) return { is: 'unknown' };
  // The paths in tests are those of mocks, which are followed on their own.
  const isGivenToPackage = reader.is === 'package' && namesNothing(named);
  if (!(mayBeLoaded(named) || isGivenToPackage) || module?.file.role === 'test') return { is: 'harmless' };
  return reader.is === 'package' && loaders.TOOL_CONFIG.test(file) ? { is: 'unknown' } : reader;
}

function linkLoaded({ exported }: CallerContext, modules: readonly Module[], place: string, subject: string): void {
  for (const node of exported.load(modules)) addUnseen(node, { kind: 'loader', place, subject, passes: Infinity });
}

function linkNamedPaths(context: CallerContext): void {
  const { namedPaths, modules: all, finder } = context.resolver.index;
  const withKnownFolder = new Set<string>();
  for (const named of namedPaths.all) {
    const reader = readerOfPath(context, named);
    if (reader.is === 'harmless') continue;
    let modules = namedPaths.modulesAt(named);
    // A loader's own `cwd` may put the path anywhere.
    if (reader.is === 'loader' && modules.length === 0) modules = finder.underAnyFolder(named.path);
    if (modules.length === 0 || (reader.is !== 'loader' && namedPaths.coversProgram(modules))) continue;
    const others = modules.filter((it) => it.path !== named.file);
    const place = named.line === undefined ? named.file : `${named.file}:${named.line}`;
    if (reader.is === 'loader') withKnownFolder.add(named.file);
    if ('name' in reader) linkLoaded(context, others, place, reader.name);
    else {
      // A config has many reasons to name a folder, so that is weighed only for classes that nothing else builds.
      const isVague = !all.has(named.file) && modules.length > 1 && !named.path.includes('*') && !hasFolderKey(named);
      const reached = isVague ? others.flatMap((it) => context.exported.of(it)) : context.exported.load(others);
      for (const node of reached) {
        if (!isBuiltBy('source', node)) addUnseen(node, { kind: 'tool', place, passes: Infinity });
        if (!isVague) addUnseen(node, { kind: 'named-file', place, subject: named.path, passes: 'declared' });
      }
    }
  }
  for (const module of all.values()) {
    const loader = module.resolutions.find((it) => it.kind === 'package' && loaders.FOLDER_LOADERS.test(it.name));
    if (loader?.kind !== 'package' || withKnownFolder.has(module.path)) continue;
    const beside = finder.under(parentOf(module.path)).filter((it) => it !== module);
    linkLoaded(context, beside, module.path, loader.name);
  }
}

/** A platform builds what an entry point exports for it, as Cloudflare does a Durable Object. */
function linkEntryExports({ project, resolver, exported }: CallerContext): void {
  const configWords = once(
    () => new Set(project.textFiles.flatMap((file) => readIfText(project, file)?.text.match(/\b[A-Z]\w+/g) ?? [])),
  );
  for (const file of project.entryPoints) {
    const module = resolver.index.modules.get(file);
    for (const node of module ? exported.of(module) : []) {
      if (node.isPublic || isBuiltBy('source', node)) continue;
      // What only tests build is exported for them, or for the packages that use a private library.
      if (!isBuiltBy('test', node) || configWords().has(node.name))
        addUnseen(node, { kind: 'tool', place: file, passes: Infinity });
    }
  }
}

export function linkLoaders(context: CallerContext): void {
  linkNamedPaths(context);
  linkEntryExports(context);
  const isScanned = scannedFiles(context.project, context.resolver.index.modules);
  for (const node of context.classes) {
    if (isScanned(node.module.path)) addUnseen(node, { kind: 'named-file', place: node.module.path, passes: 0 });
  }
}
