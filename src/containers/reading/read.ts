import type * as t from '@babel/types';
import { endOf, lineOf, startOf } from '../../facts/syntax';
import { argumentList, imported, local, type Code } from '../../wire/code/code';
import type {
  ExistingContainer,
  ExistingRegistration,
  ContainerParameter,
  Recipe,
  RuntimeArgument,
} from '../../wire/model';
import { plainName, propertyName, textOf } from '../../source/source-module';
import { isFunction, isPlainFunction, soleResult, walk } from '../../source/tree';
import { toCode, type Translation } from '../../wire/code/to-code';
import { namesBoundBy } from '../../source/scope';
import type { FileOf } from '../../source/imports/import-editor';
import { tokenId } from './calls';
import { ENVIRONMENT_FUNCTIONS, interfaceNamed, objectNamed, publicObject, type ContainerLayout } from './layout';
import type { FoundRegistration } from '../target';

export interface ReadRegistration extends ExistingRegistration {
  found: FoundRegistration;
  line: number;
  /** The name by which its factory asks for other services, where it has one. */
  receiver: string | undefined;
}

/** A container as its source stands now, hand edits included. */
export interface ContainerSource extends Pick<ExistingContainer, 'module' | 'library' | 'parameters'> {
  layout: ContainerLayout;
  registrations: ReadRegistration[];
}

/** Every registration in the file, parameters included, but not the overrides of an environment. */
export function registrationsIn({ home, target, module }: ContainerLayout): FoundRegistration[] {
  const found: FoundRegistration[] = [];
  walk(target.packages.length === 0 ? home.declaration : home.block, (node) => {
    if (node.type === 'FunctionDeclaration' && node.id?.name === ENVIRONMENT_FUNCTIONS.library) return false;
    const here = target.registrationsAt(node, module.text);
    found.push(...here);
    // A chain of `register` calls has the earlier ones inside it.
    return here.length === 0 || node.type === 'CallExpression';
  });
  return found.sort((a, b) => startOf(a.subject) - startOf(b.subject));
}

/** Reads registrations that `readContainer` leaves out. */
export function readRegistrations(layout: ContainerLayout, found: readonly FoundRegistration[]): ReadRegistration[] {
  const reader = new Reader(layout, () => undefined);
  return found.map((it) => reader.registration(it));
}

export function readContainer(layout: ContainerLayout, fileOf: FileOf): ContainerSource {
  const reader = new Reader(layout, fileOf);
  const registrations = registrationsIn(layout).filter(({ id }) => !reader.parameters.has(id));
  return {
    module: layout.module,
    library: layout.target.name,
    layout,
    parameters: [...reader.parameters.values()],
    registrations: registrations.map((found) => reader.registration(found)),
  };
}

class Reader {
  readonly parameters = new Map<string, ContainerParameter>();
  private readonly types: Map<string | undefined, t.Node | undefined>;
  private readonly publicIds: Set<string | undefined> | undefined;

  constructor(
    private readonly layout: ContainerLayout,
    private readonly fileOf: FileOf,
  ) {
    const { module, names } = layout;
    const members = [names.services, names.parameterTypes].flatMap(
      (name) => interfaceNamed(module, name)?.body.body ?? [],
    );
    this.types = new Map(members.map((member) => [propertyName(member), member.typeAnnotation?.typeAnnotation]));
    const exposed = publicObject(layout)?.properties;
    const exposesAll = !exposed || exposed.some(({ type }) => type === 'SpreadElement');
    this.publicIds = exposesAll ? undefined : new Set(exposed.map(propertyName));
    for (const member of objectNamed(module, names.parameters)?.properties ?? []) {
      const name = propertyName(member);
      const value = member.type === 'ObjectProperty' ? member.value : member;
      if (name) this.parameters.set(name, { name, value: this.code(value), type: this.typeOf(name) });
    }
  }

  registration(found: FoundRegistration): ReadRegistration {
    const { module, target } = this.layout;
    const { id, node, form, subject, lifetime } = found;
    const common = {
      id,
      found,
      lifetime,
      start: startOf(node),
      end: endOf(node),
      line: lineOf(subject),
      isPublic: this.publicIds?.has(id) ?? true,
      type: this.typeOf(id),
    };
    if (form !== 'factory' || !isFunction(subject)) {
      const value: Code = form === 'alias' ? [{ kind: 'service', id: tokenId(subject) ?? '' }] : this.code(subject);
      const built = form === 'class' ? ['new ', ...value, argumentList([])] : value;
      return {
        ...common,
        runtimeArguments: [],
        locals: [],
        value: built,
        isFactory: false,
        reusable: false,
        receiver: undefined,
      };
    }
    const isPlain = target.packages.length === 0;
    const [first] = isPlain ? [] : subject.params;
    const returned = isPlain ? undefined : soleResult(subject);
    const builder = isPlainFunction(returned) ? returned : isPlain ? subject : undefined;
    const recipe = this.recipe(builder ?? subject, builder?.params ?? [], first);
    const hasOwnToken = isPlain || !target.tokens || this.usesOwnToken(found);
    return {
      ...common,
      ...recipe,
      isFactory: isPlain ? recipe.runtimeArguments.length > 0 : builder !== undefined,
      reusable: hasOwnToken && /^[\w$]+$/.test(id) && (!module.typescript || common.type !== undefined),
      receiver: first && plainName(first),
    };
  }

  private usesOwnToken({ id, node }: FoundRegistration): boolean {
    const { module, names } = this.layout;
    const token = /\(\s*(?:\{\s*id:\s*)?([^,)]*)/.exec(textOf(module, node))?.[1]?.trim();
    // Without a table of its own, the container's services have their keys in the project's.
    const table =
      module.bindings.has(names.tokens) || !this.layout.target.projectTokens ? names.tokens : token?.split('.')[0];
    return module.typescript ? token === `${table}.${id}` : token?.slice(1, -1) === id;
  }

  private recipe(
    builder: t.Function,
    params: t.Node[],
    receiver: t.Node | undefined,
  ): Recipe & { result?: t.Expression } {
    const bound = namesBoundBy(builder).filter((name) => params.length > 0 || !this.dependencies(receiver).has(name));
    const code = (node: t.Node): Code => this.code(node, bound, receiver);
    const runtimeArguments = params.map((param): RuntimeArgument => {
      const target =
        param.type === 'AssignmentPattern' ? param.left : param.type === 'RestElement' ? param.argument : param;
      const fallback = param.type === 'AssignmentPattern' ? code(param.right) : undefined;
      return {
        name: plainName(target) ?? textOf(this.layout.module, target),
        rest: param.type === 'RestElement',
        fallback,
      };
    });
    const sole = soleResult(builder);
    if (sole) return { runtimeArguments, locals: [], value: code(sole), result: sole };
    const statements = builder.body.type === 'BlockStatement' ? builder.body.body : [];
    const last = statements.at(-1);
    const result = (last?.type === 'ReturnStatement' && last.argument) || undefined;
    const locals = statements
      .slice(0, result ? -1 : undefined)
      .flatMap((statement) =>
        statement.type === 'VariableDeclaration'
          ? statement.declarations.map(({ id, init }) => ({ name: plainName(id) ?? '', value: init ? code(init) : [] }))
          : [{ name: '', value: code(statement) }],
      );
    return { runtimeArguments, locals, value: result ? code(result) : [], result };
  }

  /** The services that a factory destructures, as in `({ database }) => ...`, by variable. */
  private dependencies(receiver: t.Node | undefined): Map<string, string> {
    const members = receiver?.type === 'ObjectPattern' ? receiver.properties : [];
    return new Map(
      members.flatMap((member): [string, string][] =>
        member.type === 'ObjectProperty' ? [[plainName(member.value) ?? '', propertyName(member) ?? '']] : [],
      ),
    );
  }

  private typeOf(id: string): Code | undefined {
    const type = this.types.get(id);
    return type && this.code(type);
  }

  private code(root: t.Node, bound: string[] = [], receiver?: t.Node): Code {
    const { module, target, home } = this.layout;
    const destructured = this.dependencies(receiver);
    const isReceiver = (node: t.Node): boolean =>
      node.type === 'Identifier' && (node.name === home.variable || node.name === (receiver && plainName(receiver)));
    const reference = (id: string, args?: Code[]): Code => {
      const parameter = this.parameters.get(id);
      // A plain container's service is a function, which may be handed on without being called.
      if (!parameter) return [{ kind: 'service', id, args, isDeferred: !args && target.packages.length === 0 }];
      return [{ kind: 'parameter', name: id, value: parameter.value }, ...(args ? [argumentList(args)] : [])];
    };
    const translation: Translation = {
      free: (name) => {
        const id = destructured.get(name);
        if (id !== undefined) return reference(id);
        const binding = module.bindings.get(name);
        if (binding?.kind !== 'import')
          return [name === (receiver && plainName(receiver)) ? local(name) : { kind: 'global', name }];
        const { specifier, exported, typeOnly } = binding;
        return [imported({ specifier, exported, typeOnly, local: name, file: this.fileOf(binding) })];
      },
      replace: (node, copy) => {
        if (node.type === 'NewExpression') {
          const typeArguments = node.typeParameters ? copy(node.typeParameters) : [];
          return [
            'new ',
            ...copy(node.callee),
            ...typeArguments,
            argumentList(node.arguments.map((argument) => copy(argument))),
          ];
        }
        const id = target.requestedAt(node, isReceiver);
        if (id !== undefined) return reference(id);
        const called = node.type === 'CallExpression' ? target.requestedAt(node.callee, isReceiver) : undefined;
        if (called === undefined || node.type !== 'CallExpression') return undefined;
        return reference(
          called,
          node.arguments.map((argument) => copy(argument)),
        );
      },
    };
    return toCode(module, root, translation, bound);
  }
}
