import type * as t from '@babel/types';
import { endOf, isInlineFunction, startOf, soleResult } from '../../project/syntax';
import { argumentList, globalName, imported, local, newExpression, serviceOf, type Code } from '../../wire/code/code';
import type {
  ExistingContainer,
  ExistingRegistration,
  ContainerParameter,
  Recipe,
  RuntimeArgument,
} from '../../wire/model';
import { plainName, propertyName, textOf, writtenName } from '../../source/source-module';
import { isCallOrNew, isFunction, isSpread, valueOfMember, walk } from '../../source/tree';
import { toCode, type Translation } from '../../wire/code/to-code';
import { namesBoundBy } from '../../source/scope';
import type { FileOf } from '../../source/imports/import-editor';
import { destructuredIds } from './calls';
import { ENVIRONMENT_FUNCTIONS, interfaceNamed, objectNamed, publicObject, type ContainerLayout } from './layout';
import { isPlainTarget, type FoundRegistration } from '../target';
import { partsOfParameter, patternOf } from '../../facts/parameters';

export interface ReadRegistration extends ExistingRegistration {
  found: FoundRegistration;

  /** The name by which its factory asks for other services, where it has one. */
  receiver?: string;
}

/** A container as its source stands now, hand edits included. */
export interface ContainerSource extends Pick<ExistingContainer, 'module' | 'library' | 'parameters'> {
  layout: ContainerLayout;
  registrations: ReadRegistration[];
}

/** Every registration in the file, parameters included, but not the overrides of an environment. */
export function registrationsIn({ home, target, module }: ContainerLayout): FoundRegistration[] {
  const found: FoundRegistration[] = [];
  walk(isPlainTarget(target) ? home.declaration : home.block, (node) => {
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
    const exposesAll = !exposed || exposed.some(isSpread);
    this.publicIds = exposesAll ? undefined : new Set(exposed.map(propertyName));
    for (const member of objectNamed(module, names.parameters)?.properties ?? []) {
      const name = propertyName(member);
      if (name) this.parameters.set(name, { name, value: this.code(valueOfMember(member)), type: this.typeOf(name) });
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

      isPublic: this.publicIds?.has(id) ?? true,
      type: this.typeOf(id),
    };
    if (form !== 'factory' || !isFunction(subject)) {
      const value: Code = form === 'alias' ? serviceOf({ id: writtenName(subject) ?? '' }) : this.code(subject);
      const built = form === 'class' ? newExpression(value, []) : value;
      return { ...common, runtimeArguments: [], locals: [], value: built, isFactory: false, reusable: false };
    }
    const isPlain = isPlainTarget(target);
    const [first] = isPlain ? [] : subject.params;
    const returned = isPlain ? undefined : soleResult(subject);
    const builder = isInlineFunction(returned) ? returned : isPlain ? subject : undefined;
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
    const bound = namesBoundBy(builder).filter((name) => params.length > 0 || !destructuredIds(receiver).has(name));
    const code = (node: t.Node): Code => this.code(node, bound, receiver);
    const runtimeArguments = params.map((param): RuntimeArgument => {
      const { fallback } = partsOfParameter(param);
      const target = patternOf(param);
      const name = plainName(target) ?? textOf(this.layout.module, target);
      return { name, rest: param.type === 'RestElement', fallback: fallback && code(fallback) };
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

  private typeOf(id: string): Code | undefined {
    const type = this.types.get(id);
    return type && this.code(type);
  }

  private code(root: t.Node, bound: string[] = [], receiver?: t.Node): Code {
    const { module, target, home } = this.layout;
    const destructured = destructuredIds(receiver);
    const isReceiver = (node: t.Node): boolean =>
      node.type === 'Identifier' && (node.name === home.variable || node.name === (receiver && plainName(receiver)));
    const reference = (id: string, args?: Code[]): Code => {
      const parameter = this.parameters.get(id);
      // A plain container's service is a function, which may be handed on without being called.
      if (!parameter) return [{ kind: 'service', id, args, isDeferred: !args && isPlainTarget(target) }];
      return [{ kind: 'parameter', name: id, value: parameter.value }, ...(args ? [argumentList(args)] : [])];
    };
    const translation: Translation = {
      free: (name) => {
        const id = destructured.get(name);
        if (id !== undefined) return reference(id);
        const binding = module.bindings.get(name);
        if (binding?.kind !== 'import')
          return [name === (receiver && plainName(receiver)) ? local(name) : globalName(name)];
        const { specifier, exported, typeOnly } = binding;
        return [imported({ specifier, exported, typeOnly, local: name, file: this.fileOf(binding) })];
      },
      replace: (node, copy) => {
        const args = (): Code[] => (isCallOrNew(node) ? node.arguments.map((it) => copy(it)) : []);
        if (node.type === 'NewExpression')
          return newExpression(
            [...copy(node.callee), ...(node.typeParameters ? copy(node.typeParameters) : [])],
            args(),
          );
        const id = target.requestedAt(node, isReceiver);
        if (id !== undefined) return reference(id);
        const called = node.type === 'CallExpression' ? target.requestedAt(node.callee, isReceiver) : undefined;
        return called === undefined ? undefined : reference(called, args());
      },
    };
    return toCode(module, root, translation, bound);
  }
}
