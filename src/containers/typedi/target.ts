import type * as t from '@babel/types';
import { packagesOf } from '../../ecosystem/containers/list';
import { TYPEDI } from '../../ecosystem/containers/typedi';
import { plainName, writtenName } from '../../source/source-module';
import { callOf, objectOf, packageExport, packageType, property, quoted, type Code } from '../../wire/code/code';
import { calleeName, callsExport, lookedUpId, propertyValue } from '../reading/calls';
import type { ContainerLibrary, FoundRegistration } from '../target';

export const fromTypedi = (name: string): Code => [packageExport(TYPEDI.package, name)];

const FORMS = { factory: 'factory', type: 'class', value: 'value' } as const;

export const target: ContainerLibrary = {
  name: TYPEDI.id,
  packages: packagesOf(TYPEDI),
  // Before version 0.9 a factory is given nothing, so it asks the variable.
  receiver: 'container',
  asksVariable: true,
  tokens: {
    name: 'TOKENS',
    type: fromTypedi('Token'),
    create: (id) => ['new ', ...fromTypedi('Token'), '(', quoted(id), ')'],
  },
  lacks: { scoped: 'a scope keeps one instance of a transient service too' },
  containerType: () => [packageType(TYPEDI.package, 'ContainerInstance')],
  // Tokens cannot clash with anything in the global container. JavaScript's ids are strings, which could.
  create: (dialect) =>
    dialect.typescript
      ? [...fromTypedi('Container'), '.of(undefined)']
      : ['new ', ...fromTypedi('ContainerInstance'), '(', quoted('services'), ')'],
  resolve: (from, id, writing) => [`${from}.get(`, ...writing.token(id), ')'],
  lifetime: () => [[], []],
  register({ id, lifetime }, build, { container, token }) {
    const flag = lifetime === 'transient' ? [property('transient', ['true'])] : [];
    return callOf([`${container}.set`], [objectOf([property('id', token(id)), property('factory', build), ...flag])]);
  },
  registerValue: (id, value, { container, token }) => [`${container}.set(`, ...token(id), ', ', ...value, ')'],

  createsContainer(value, module) {
    if (callsExport(value, module, TYPEDI.package, 'ContainerInstance')) return true;
    const isGlobal = value.type === 'CallExpression' && value.arguments.every((it) => plainName(it) === 'undefined');
    return isGlobal && calleeName(value) === 'of';
  },
  globalContainer: ['Container', 'default'],
  registrationsAt(node) {
    if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression' || calleeName(node) !== 'set')
      return [];
    const { object } = node.callee;
    // A map has a `set` too.
    if (!/container$/i.test(writtenName(object) ?? '')) return [];
    const [first, value] = node.arguments;
    if (!first) return [];
    if (!value)
      return first.type === 'ArrayExpression'
        ? first.elements.flatMap((it) => (it ? describe(it, it) : []))
        : describe(node, first);
    const id = writtenName(first);
    return id ? [{ id, node, form: 'value', subject: value, resolver: value, lifetime: 'singleton' }] : [];
  },
  registers: /^set$/,
  claims: /(?:ontainer\.set(?:<.*?>)?\(|@Service\(|\bid:)\s*(?:['"]|[A-Z][\w$]*\.)([\w$]+)/g,
  requestedAt: (node, isReceiver) => lookedUpId(node, /^get(Many)?$/, isReceiver),
};

function describe(node: t.Node, options: t.Node): FoundRegistration[] {
  const id = writtenName(propertyValue(options, 'id'));
  const flag = propertyValue(options, 'transient');
  const transientFlag = flag?.type === 'BooleanLiteral' && flag.value ? flag : undefined;
  const isQualified = flag !== transientFlag || propertyValue(options, 'multiple') !== undefined;
  const found = Object.entries(FORMS).flatMap(([key, form]): FoundRegistration[] => {
    const subject = propertyValue(options, key);
    const lifetime = transientFlag ? 'transient' : 'singleton';
    return id && subject ? [{ id, node, form, subject, resolver: subject, lifetime, transientFlag, isQualified }] : [];
  });
  return found.slice(0, 1);
}
