import type * as t from '@babel/types';
import { lineageOf } from '../../graph/hierarchy';
import type { ClassNode } from '../../graph/types';
import { instanceType } from '../../lift/signature/factories';
import { argumentList, quoted, type Code } from '../../wire/code/code';
import { keyName, textOf, type SourceModule } from '../../source/source-module';
import { isVariable, walk } from '../../source/tree';
import { toCode } from '../../wire/code/to-code';
import { itemRemovals } from '../../source/list-edits';
import type { Application } from './application';
import { injectableToken } from './candidates';
import { constructorOf, decoratorsOf, partsOfParameter, type ParameterNode } from './injections';
import { fromNest, providerCode } from './provider-code';
import type { Provider } from './providers';
import type { EditedFile } from '../../wire/rewrite/edited-file';

const copy = (source: SourceModule, node: t.Node): Code =>
  toCode(source, node, { free: (name) => [{ kind: 'global', name }] });

/** Turns the parameters that `lift` gave a class, with their defaults, into parameters that Nest fills. */
export function rewriteConsumer(
  application: Application,
  file: EditedFile,
  owner: ClassNode,
  providers: Provider[],
): void {
  const { module: source, printer, dialect } = file;
  const binding = source.bindings.get(owner.name)!;
  const declaration = (binding as { declaration: t.Node }).declaration as t.Class;
  const { params } = constructorOf(declaration)!;
  const original = owner.facts.ownConstructor?.parameters ?? [];
  // Callers that use `new` need the defaults, and an optional parameter cannot come before a required one.
  const keepsDefaults =
    owner.callers.length > 0 ||
    original.some(({ optional }) => optional) ||
    providers.some((it) => !typeOf(source, it, params));
  // Nest applies the `@Inject`s of a base class by position, whatever the subclass has there.
  const inheritsTokens = lineageOf(owner).some((it) => it !== owner && it.facts.lastDecoratedParameter !== undefined);
  const declarations: string[] = [];
  const dropped = new Set<t.Node>();

  for (const provider of providers) {
    const { dependency, symbol, constant } = provider;
    const { facts, target } = dependency.sites[0];
    const parameter = parameterOf(provider, params);
    const { target: name, type, fallback } = partsOfParameter(parameter);
    const isNamedByType =
      target?.kind === 'class' &&
      owner.module.settings.decoratorMetadata &&
      typeOf(source, provider, params)?.split('<')[0] === facts.calleeText;
    if (symbol || !isNamedByType || inheritsTokens)
      file.insert(parameter.start!, `@${printer.print(fromNest('Inject'))}(${symbol ?? facts.calleeText}) `);
    const annotation = type || (keepsDefaults && dependency.factory) ? undefined : typeOf(source, provider, params);
    if (annotation) file.insert(name.end!, `: ${annotation}`);
    if (type) markAsType(application, file, owner, type, facts.calleeText);
    if (!keepsDefaults) {
      file.remove({ start: name.end!, end: parameter.end! });
      dropped.add(fallback!);
    }

    const positions = dependency.factory ? [] : [...new Set(facts.parameters)];
    const inject = positions.map((position) => ({
      parameter: textOf(source, partsOfParameter(params[position]!).target),
      token: injectableToken(application, owner, position)!,
    }));
    const declare = (named: string, value: Code): string =>
      printer.print([`export const ${named} = `, ...value, dialect.semicolon]);
    const lines = [
      ...(symbol ? [declare(symbol, ['Symbol', argumentList([[quoted(symbol)]])])] : []),
      ...(constant
        ? [
            declare(
              constant,
              providerCode(provider, { target: [facts.calleeText], value: copy(source, fallback!), inject }),
            ),
          ]
        : []),
    ];
    if (lines.length > 0) declarations.push(lines.join(dialect.newline) + dialect.newline.repeat(2));
  }
  if (declarations.length > 0) file.insert(startOfClass(source, binding.statement, declaration), declarations.join(''));
  const moved =
    keepsDefaults || inheritsTokens
      ? []
      : providers.flatMap(({ dependency }) => (dependency.factory ? [] : dependency.sites[0].facts.parameters));
  const unused = new Set(
    moved
      .map((position) => params[position]!)
      .filter((it) => !isUsed(declaration, it, dropped) && !isReachedFromOutside(application, owner, it)),
  );
  const spans = params.map((it) => ({
    ...it,
    start: Math.min(it.start!, ...decoratorsOf(it).map(({ start }) => start!)),
  }));
  if (unused.size > 0)
    file.add(itemRemovals(spans, new Set(spans.filter((_span, index) => unused.has(params[index]!)))));
}

function parameterOf({ dependency }: Provider, params: ParameterNode[]): ParameterNode {
  return params.find((it) => keyName(partsOfParameter(it).target) === dependency.name)!;
}

function typeOf(source: SourceModule, provider: Provider, params: ParameterNode[]): string | undefined {
  const { type, fallback } = partsOfParameter(parameterOf(provider, params));
  if (type) return textOf(source, type);
  const { sites, factory } = provider.dependency;
  const built = instanceType(sites[0], factory?.typeParameters?.declared)?.text;
  if (fallback?.type !== 'ArrowFunctionExpression' || !factory) return built;
  const result = fallback.returnType ? textOf(source, fallback.returnType).replace(/^:\s*/, '') : built;
  const isTyped = fallback.params.every((it) => 'typeAnnotation' in it && it.typeAnnotation);
  const generic = fallback.typeParameters ? textOf(source, fallback.typeParameters) : '';
  return isTyped && result
    ? `${generic}(${fallback.params.map((it) => textOf(source, it)).join(', ')}) => ${result}`
    : undefined;
}

/** Decorator metadata would load the type's module, and under `isolatedModules` the compiler insists on the mark. */
function markAsType({ sources }: Application, file: EditedFile, owner: ClassNode, type: t.TSType, token: string): void {
  const name = type.type === 'TSTypeReference' ? keyName(type.typeName) : undefined;
  const binding = name === undefined || name === token ? undefined : file.module.bindings.get(name);
  if (binding?.kind !== 'import' || binding.typeOnly || binding.item?.type !== 'ImportSpecifier') return;
  const { start } = binding.item;
  const isInterface =
    sources.declarationOf({ module: owner.module, node: binding.identifier })?.binding.kind === 'type';
  let mayBeValue = false;
  walk(sources.of(owner.module).program, (node, parent) => {
    if (node.type === 'ImportDeclaration') return false;
    const isDecorated = 'decorators' in node && node.decorators?.length && node.type !== 'ClassDeclaration';
    const isSignature = isDecorated || (node.type === 'ClassMethod' && node.kind === 'constructor');
    const mentions = (it: t.Node): boolean => new RegExp(`:\\s*${name}\\b`).test(textOf(sources.of(owner.module), it));
    mayBeValue ||= isSignature
      ? ('params' in node ? node.params : [node]).some(mentions)
      : isVariable(node, parent) && node.name === name && parent?.type !== 'TSTypeReference';
    return true;
  });
  if ((isInterface || !mayBeValue) && !file.edits.some((it) => it.start === start)) file.insert(start!, 'type ');
}

/** Whether the class still uses a parameter of its own now that some defaults are gone. */
function isUsed(declaration: t.Class, parameter: ParameterNode, dropped: ReadonlySet<t.Node>): boolean {
  let used = parameter.type === 'TSParameterProperty' && parameter.accessibility !== 'private';
  const name = keyName(partsOfParameter(parameter).target);
  walk(declaration.body, (node) => {
    used ||= node !== parameter && keyName(node) === name;
    return node !== parameter && !dropped.has(node);
  });
  return used;
}

/** Tests get at a private member with brackets or a cast. */
function isReachedFromOutside(application: Application, owner: ClassNode, parameter: ParameterNode): boolean {
  const name = keyName(partsOfParameter(parameter).target);
  const spellings = [`['${name}']`, `["${name}"]`, `any).${name}`];
  const isSpelt = (text: string): boolean => spellings.some((it) => text.includes(it));
  return parameter.type === 'TSParameterProperty' && application.textsNaming(owner).some(isSpelt);
}

/** Above the class's decorators and the comments that belong to it. */
function startOfClass({ text }: SourceModule, statement: t.Node, declaration: t.Class): number {
  const start = Math.min(statement.start!, declaration.decorators?.[0]?.start ?? Infinity);
  const comments = /(?<=\n)(?:[ \t]*(?:\/\/.*|\/\*(?:(?!\*\/)[^])*\*\/)[ \t]*\r?\n)*[ \t]*$/.exec(text.slice(0, start));
  return comments?.index ?? start;
}
