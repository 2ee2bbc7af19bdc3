import type * as t from '@babel/types';
import { imported, type Code } from '../../wire/code/code';
import { specifierOfFile } from '../../source/specifiers';
import { hasParentheses } from '../../wire/defaults/in-place';
import type { PlannedSite } from '../../wire/plan-wiring';
import { asType } from '../../wire/registrations/service-types';
import type { EditedFile } from '../../wire/rewrite/edited-file';
import type { TextEdit } from '../../source/edit-buffer';
import { itemRemovals } from '../../source/list-edits';
import { isPlain, lower, memberType, tokenOf } from './emit';
import type { WrittenContainer } from './extend';
import type { ContainerLibrary, Writing } from '../target';
import { endOf, spanOf, startOf } from '../../facts/syntax';

/** Makes a start-up file ask the container at `path` for what it used to build. */
export function askContainer(
  file: EditedFile,
  sites: readonly PlannedSite[],
  target: ContainerLibrary,
  path: string,
  written: WrittenContainer,
): void {
  const specifier = specifierOfFile(file.module.path, path, file.dialect.extensions);
  const reference = (exported: string, local: string): Code => [imported({ specifier, file: path, exported, local })];
  const container = file.print(reference(written.instance, file.uses('container') ? 'appContainer' : 'container'), 0);
  const tokens = written.tokens === undefined ? undefined : reference(written.tokens, written.tokens);
  const { untyped } = written;
  const writing: Writing = {
    dialect: file.dialect,
    source: '',
    container,
    receiver: container,
    services: '',
    token: (id) => tokenOf(id, tokens),
    typeOf: untyped === undefined ? undefined : (id) => memberType(asType(reference(untyped, untyped)), id),
  };
  for (const site of sites) {
    if ('id' in site)
      replaceConstruction(
        file,
        site,
        target.resolve(container, site.id, writing),
        isPlain(target) || site.draft.isFactory,
      );
    else for (const edit of site.edits) file.write({ ...edit, code: lower(target, edit.code, writing) });
  }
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
