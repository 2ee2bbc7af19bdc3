import type * as t from '@babel/types';
import { endOf, findToken, parenthesesOf, spanOf, startOf } from '../../project/syntax';
import { appendParameters, appendToList } from '../../source/lists';
import { Names } from '../../source/names';
import type { Source } from '../../source/source-file';
import { variableNames } from '../../source/tree';
import type { StaticFactory } from '../signature/static-factories';
import type { ClassPlan } from '../types';
import { omittedArguments, type ParameterWriter } from './parameters';

/** `async list(request) {…}` becomes `list = async (request) => {…};`. */
export function rewriteAsArrow(source: Source, method: t.ClassMethod | t.ClassPrivateMethod): void {
  const parentheses = parenthesesOf(source.text, method);
  const modifiers = { start: startOf(method), end: startOf(method.key) };
  if (method.async)
    source.replace(modifiers, source.text.slice(modifiers.start, modifiers.end).replace(/async\s+/, ''));
  source.replace({ start: endOf(method.key), end: parentheses.start }, ` = ${method.async ? 'async ' : ''}`);
  source.insert(method.returnType ? endOf(method.returnType) : parentheses.end, ' =>');
  const isLastOnLine = source.endsLine(endOf(method));
  if (source.text[endOf(method)] !== ';') source.insert(endOf(method), isLastOnLine ? source.style.semicolon : ';');
}

/** Gives a static factory the constructor's new parameters, as optional ones that it passes on. */
export function extendStaticFactory(
  source: Source,
  { node, forwarded, dependencies, grouped }: ClassPlan,
  writer: ParameterWriter,
  { method, constructions }: StaticFactory,
): void {
  const names = new Names(variableNames(method));
  const added = [...forwarded, ...dependencies];
  const wanted = grouped ? ['dependencies'] : added.map(({ name }) => name.replace(/^_+(?=.)/, ''));
  const passed = wanted.map((name) => names.claim([name], name));
  const parameters = grouped
    ? [`${passed[0]}?: ${writer.literalType()}`]
    : added.map(({ name, type }, index) => writer.plain({ name: passed[index] ?? name, type, optional: true }));
  appendParameters(source, parenthesesOf(source.text, method), method.params.map(spanOf), parameters);

  const declared = node.facts.ownConstructor?.parameters.length ?? 0;
  for (const construction of constructions) {
    const start = findToken(source.text, '(', endOf(construction.typeParameters ?? construction.callee));
    const last = construction.arguments.at(-1);
    const omitted = omittedArguments(declared - construction.arguments.length);
    appendToList(source, { start, end: endOf(construction) }, last && endOf(last), [...omitted, ...passed]);
  }
}
