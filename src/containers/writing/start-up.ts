import type * as t from '@babel/types';
import { imported, type Code } from '../../wire/code/code';
import { specifierOfFile, type ExtensionStyle } from '../../source/imports/specifiers';
import type { Graph } from '../../graph/graph';
import { moduleAt } from '../../graph/modules';
import { aliasedSpecifier } from '../../source/imports/aliases';
import { hasParentheses } from '../../wire/defaults/in-place';
import type { PlannedSite } from '../../wire/plan-wiring';
import { asType } from '../../wire/registrations/service-types';
import type { EditedFile } from '../../wire/rewrite/edited-file';
import type { TextEdit } from '../../source/edit-buffer';
import { itemRemovals } from '../../source/lists';
import { obtain } from '../../project/helpers/collections';
import { copyIn } from '../../wire/roots/compiled-copy';
import { namesStillUsed } from '../../wire/roots/local-imports';
import { importContainerLocally } from './local-import';
import { lower, memberType, tokenOf } from './emit';
import type { WrittenContainer } from './extend';
import { isPlainTarget, type LookingUp } from '../target';
import { endOf, spanOf, startOf } from '../../project/syntax';

/** Makes a start-up file ask the container for what it used to build, at sites that reach it through one import. */
export function askContainer(
  graph: Graph,
  file: EditedFile,
  sites: readonly PlannedSite[],
  written: WrittenContainer,
): void {
  const { path, target } = written;
  const { local, build } = sites[0] ?? {};
  const extensions = local
    ? extensionsLike(local.declaration.specifier, local.declaration.via, file)
    : file.dialect.extensions;
  const aliased = local || build ? undefined : aliasedSpecifier(graph, moduleAt(graph, file.module.path), path);
  const specifier = aliased ?? specifierOfFile(file.module.path, build ? copyIn(build, path) : path, extensions);
  const reference = (exported: string, name: string): Code => [
    imported({ specifier, file: path, exported, local: name }),
  ];
  const localNames = new Map<string, string>();
  const importAs = (exported: string, name: string): Code => {
    if (!local) return reference(exported, name);
    return [obtain(localNames, exported, () => file.claimName(name, local.declaration.scope))];
  };
  const wanted = !local && file.uses('container') ? 'appContainer' : 'container';
  const container = file.printer.print(importAs(written.instance, wanted));
  const tokens = written.tokens && [
    imported({
      ...written.tokens,
      file: written.tokens.path,
      specifier: specifierOfFile(file.module.path, written.tokens.path, file.dialect.extensions),
    }),
  ];
  if (local) importContainerLocally(file, local, namesStillUsed(local.declaration, sites), specifier, localNames);
  const { untyped } = written;
  const writing: LookingUp = {
    dialect: file.dialect,

    container,
    receiver: container,

    token: (id) => tokenOf(id, tokens),
    typeOf: untyped === undefined ? undefined : (id) => memberType(asType(reference(untyped, untyped)), id),
  };
  for (const site of sites) {
    const isCalled = isPlainTarget(target) || site.draft.isFactory;
    if ('id' in site) replaceConstruction(file, site, target.resolve(container, site.id, writing), isCalled);
    else for (const edit of site.edits) file.write({ ...edit, code: lower(target, edit.code, writing) });
  }
}

/** A launcher may have no other import to go by. Node's `import()` tries no extensions. */
function extensionsLike(specifier: string, via: 'import' | 'require', { module, dialect }: EditedFile): ExtensionStyle {
  if (/\.[cm]?ts$/.test(specifier)) return 'source';
  const needsExtension = /\.[cm]?js$/.test(specifier) || (via === 'import' && !module.typescript);
  return needsExtension ? 'compiled' : dialect.extensions;
}

/** The arguments that stay keep their text, which may hold other sites. */
function replaceConstruction(
  file: EditedFile,
  { node, open, draft }: PlannedSite,
  lookUp: Code,
  isCalled: boolean,
): void {
  const { module } = file;
  const start = startOf(node);
  file.add(idleParentheses(module.text, node));
  const typeArguments = draft.typeParameters && node.typeParameters;
  if (open.length === 0 && !typeArguments)
    return file.write({ start, end: endOf(node), code: [...lookUp, isCalled ? '()' : ''] });
  const opening = hasParentheses(module, node)
    ? module.text.indexOf('(', endOf(node.typeParameters ?? node.callee))
    : endOf(node);
  file.write({ start, end: typeArguments ? startOf(typeArguments) : opening, code: lookUp });
  const moved = new Set<t.Node>(node.arguments.filter((argument) => !open.includes(argument)));
  if (open.length === 0) file.replace({ start: opening, end: endOf(node) }, '()');
  else file.add(itemRemovals(node.arguments, moved, module.text));
}

/** Those of `(new X).run()`, which a call does not need unless they are a JSDoc cast or follow a keyword. */
function idleParentheses(text: string, node: t.NewExpression): TextEdit[] {
  const { start, end } = spanOf(node);
  const opening = start - 1;
  const isIdle =
    node.extra?.parenStart === opening &&
    text[end] === ')' &&
    !/(\bnew\s*|\*\/\s*|[\w$])$/.test(text.slice(Math.max(0, opening - 20), opening));
  return isIdle ? [opening, end].map((at) => ({ start: at, end: at + 1, text: '' })) : [];
}
