import { property } from '../../wire/code/code';
import { accessedName, propertyName } from '../../source/source-module';
import { isFunction, valueOfMember } from '../../source/tree';
import { calleeName } from '../reading/calls';
import { withLifetime, type ContainerLibrary, type FoundRegistration } from '../target';

/** An object of functions, with no library behind it. What a library would provide is written by sections.ts. */
export const plain: ContainerLibrary = {
  name: 'plain',
  packages: [],
  receiver: 'services',
  containerType: (services) => [services],
  create: () => ['{}'],
  resolve: (from, id) => [`${from}.${id}`],
  lifetime: (lifetime) => [[`${lifetime}(`], [')']],
  register: (registration, build) => property(registration.id, withLifetime(plain, registration, build)),
  registerValue: (id, value) => property(id, value),
  collect: (properties) => ['return ', ...properties],

  createsContainer: (value) => value.type === 'ObjectExpression',
  collected: (node) =>
    node.type === 'VariableDeclarator' && node.init?.type === 'ObjectExpression' ? node.init : undefined,
  registrationsAt(node) {
    // An environment returns its overrides.
    const returned = node.type === 'ReturnStatement' ? node.argument : undefined;
    const object = returned?.type === 'ObjectExpression' ? returned : this.collected?.(node);
    return (object?.properties ?? []).flatMap((member): FoundRegistration[] => {
      const id = propertyName(member);
      if (!id) return [];
      const resolver = valueOfMember(member);
      const wrapper = calleeName(resolver);
      const lifetime = wrapper === 'singleton' || wrapper === 'scoped' ? wrapper : 'transient';
      const subject =
        (lifetime !== 'transient' && resolver.type === 'CallExpression' && resolver.arguments[0]) || resolver;
      return [{ id, node: member, form: isFunction(subject) ? 'factory' : 'value', subject, lifetime, resolver }];
    });
  },
  requestedAt: (node, isReceiver) =>
    node.type === 'MemberExpression' && isReceiver(node.object) ? accessedName(node) : undefined,
};
