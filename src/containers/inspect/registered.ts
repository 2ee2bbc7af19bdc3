import type * as t from '@babel/types';
import { isKnownClass, type Module } from '../../graph/types';
import { exportedNode } from '../../source/module-exports';
import { initialiserOf, textOf, writtenName } from '../../source/source-module';
import { holds, isFunction } from '../../source/tree';
import type { Placed, Sources } from '../reading/sources';
import type { ContainerSource, ReadRegistration } from '../reading/read';
import { requestsOfClass, requestsOfPattern } from './class-requests';
import { requestsIn } from './requests';
import { eagerRequest, type Service, type ServiceRequest } from './types';
import { endOf, isInlineFunction, isNamed, startOf, unwrap, soleResult } from '../../project/syntax';
import { isPlainTarget } from '../target';

export const onOneLine = (text: string): string =>
  text
    .replace(/,?\s*\n\s*([)\]])/g, '$1')
    .replace(/,?\s*\n\s*\}/g, ' }')
    .replace(/([([])\s*\n\s*/g, '$1')
    .replace(/\s*\n\s*/g, ' ');

export function classAt(sources: Sources, named: Placed): Pick<Service, 'built' | 'className'> {
  const referent = sources.referentAt(named);
  const built = isKnownClass(referent) ? referent : undefined;
  return { built, className: built?.kind === 'class' ? built.name : writtenName(named.node) };
}

/** What a factory builds: at once, or in the function that it returns. `passed` are the arguments of its `new`. */
export function describeFactory(
  sources: Sources,
  { module, node }: Placed,
): Pick<Service, 'built' | 'className' | 'isFactory'> & { passed?: string[] } {
  const returned = (isFunction(node) && soleResult(node)) || node;
  const result = (isFunction(returned) && soleResult(returned)) || returned;
  const isFactory = result !== returned;
  if (result.type !== 'NewExpression') return { isFactory };
  const passed = result.arguments.map((it) => onOneLine(sources.textAt({ module, node: it })));
  return { ...classAt(sources, { module, node: result.callee }), isFactory, passed };
}

/** The function behind a top-level name, in this file or the one that it is imported from. */
function functionNamed(sources: Sources, named: Placed): Placed<t.Function> | undefined {
  const declared = named.node.type === 'Identifier' ? sources.declarationOf(named) : undefined;
  const value = declared && (initialiserOf(declared.binding) ?? declared.binding.declaration);
  if (declared) return value && isFunction(value) ? { module: declared.module, node: value } : undefined;
  // `module.exports = () => …` has no name in its own file.
  const binding = sources.of(named.module).imports.find(({ name }) => isNamed(named.node, name));
  const home = binding && sources.imported(named.module, binding.specifier);
  const exported = home && exportedNode(sources.of(home), binding.exported);
  return exported && isFunction(exported) ? { module: home, node: exported } : undefined;
}

/** Describes the registrations of one container. */
export class RegistrationDescriber {
  private readonly parameters: Set<string>;
  private readonly isPlain: boolean;

  constructor(
    private readonly sources: Sources,
    private readonly module: Module,
    private readonly container: ContainerSource,
  ) {
    this.parameters = new Set(container.parameters.map(({ name }) => name));
    this.isPlain = isPlainTarget(container.layout.target);
  }

  describe(registration: ReadRegistration): Service {
    const { sources, module, container } = this;
    const { id, lifetime, isPublic, isFactory, found } = registration;
    const { form, subject, node, resolver } = found;
    const service = { module, node, id, lifetime, isPublic, isFactory };
    if (form === 'alias') {
      const aliasOf = writtenName(subject) ?? '';
      const request = eagerRequest({ module, node: subject }, aliasOf, subject.type === 'Identifier');
      return { ...service, aliasOf, arguments: [], requests: [request] };
    }
    if (form === 'class') {
      const named = classAt(sources, { module, node: subject });
      const own = textOf(container.module, resolver);
      const isClassic =
        /\.classic\(/.test(own) || (/\bCLASSIC\b/.test(container.module.text) && !/\.proxy\(/.test(own));
      const asked =
        named.built?.kind === 'class' ? requestsOfClass(sources, named.built, container.layout.target, isClassic) : [];
      // `inject` gives the class values that are registered nowhere.
      const requests = /\binject(or)?\b/.test(own) ? asked.map((it) => ({ ...it, isOptional: true })) : asked;
      return { ...service, ...named, arguments: requests.map((it) => this.reference(it.id)), requests };
    }
    const named = form === 'factory' && functionNamed(sources, { module, node: subject });
    if (named && container.layout.target.asksByName && named.node.params.length > 0) {
      const isOptional = /\b(CLASSIC|classic|inject)\b/.test(container.module.text);
      const asked = requestsOfPattern(named.module, named.node.params).map((it) => ({ ...it, isOptional }));
      return { ...service, arguments: asked.map((it) => this.reference(it.id)), requests: asked };
    }
    const given = form === 'value' && !this.isPlain ? sources.valueOf({ module, node: subject }) : named;
    if (given && isFunction(given.node)) {
      // A function that is registered as a value builds nothing until it is called.
      const { passed, ...built } = describeFactory(sources, given);
      const isFactory = built.isFactory || form === 'value';
      if (passed) return { ...service, ...built, isFactory, arguments: passed, requests: [] };
    }
    const listed = found.injects?.flatMap((token) => {
      const id = writtenName(token);
      return id === undefined ? [] : eagerRequest({ module, node: token }, id, false);
    });
    const requests = listed ?? (isFunction(subject) ? this.requestsOf(subject) : []);
    const result = unwrap(registration.result ?? subject);
    if (result.type === 'NewExpression') {
      const passed = result.arguments.map((it) => this.print(it, requests));
      return { ...service, ...classAt(sources, { module, node: result.callee }), arguments: passed, requests };
    }
    const value = this.print(result, requests);
    const [only, another] = requests;
    const isAlias = only && !another && value === `@${only.id}`;
    return { ...service, aliasOf: isAlias ? only.id : undefined, arguments: isAlias ? [] : [value], requests };
  }

  private requestsOf(factory: t.Function): ServiceRequest[] {
    const { sources, module, container, isPlain } = this;
    const { target, home } = container.layout;
    const returned = isPlain ? undefined : soleResult(factory);
    const receiver = isPlain ? undefined : factory.params[0];
    const isClassic = target.asksByName && /\bCLASSIC\b/.test(container.module.text);
    const requests = requestsIn(
      { sources, module, target, containers: [home.variable], receiver },
      isInlineFunction(returned) ? returned : factory,
    );
    // In awilix's classic mode the first parameter may be a service, whose members are not.
    return isClassic ? requests.map((it) => ({ ...it, isOptional: true })) : requests;
  }

  private reference(id: string): string {
    return this.parameters.has(id) ? `%${id}%` : `@${id}`;
  }

  private print(root: t.Node, requests: readonly ServiceRequest[]): string {
    const { text } = this.container.module;
    let printed = '';
    let at = startOf(root);
    for (const { node, id } of requests.filter((it) => holds(root, it.node))) {
      printed += text.slice(at, startOf(node)) + this.reference(id);
      // Calling its function is how a plain container is asked.
      const isAsking = this.isPlain && !this.parameters.has(id) && text.startsWith('()', endOf(node));
      at = endOf(node) + (isAsking ? 2 : 0);
    }
    return onOneLine(printed + text.slice(at, endOf(root)));
  }
}
