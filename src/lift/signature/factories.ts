import { PRESETS_WITH_NO_SHADOW } from '../../ecosystem/lint-presets';
import type { FieldFacts, SiteFacts, TypeText } from '../../facts/class-types';
import type { Graph } from '../../graph/graph';
import { hasCheckedTypes } from '../../graph/modules';
import type { ClassNode } from '../../graph/types';
import { compilerAccepts } from '../../project/typescript-version';
import { camelCase, Names, withoutPrivacyMarks } from '../../source/names';
import type { Dependency, FactorySignature, Parameter, PlacedType, SitePlan } from '../types';
import { optionsOfPackage, typeOfOwn } from './argument-types';
import { composed, isDottedName, placed, placedPath, substituted, writable } from './placed-types';
import type { PlannedSignatures } from './signatures';

const isLiteral = ({ kind }: SiteFacts['arguments'][number]): boolean => kind === 'primitive' || kind === 'literal';

/** The most lines that a default may take. */
const MAX_DEFAULT_LINES = 6;

export const hasLongArguments = ({ facts }: SitePlan, text: string): boolean =>
  text.slice(facts.headEnd, facts.end).split('\n').length > MAX_DEFAULT_LINES;

/** `server` for `Server`, and `smtpHost` for `SMTP_HOST`. */
export const asVariable = (name: string): string =>
  /^\p{Lu}/u.test(name) ? camelCase(name.replace(/^[\p{Lu}\d_]+$/u, (it) => it.toLowerCase())) : name;

export const isTyped = ({ module }: ClassNode): boolean => hasCheckedTypes(module);

/** Whether the class's file may say `typeof Queue<Job>`. */
export const instantiatesTypeof = ({ module }: ClassNode): boolean =>
  compilerAccepts(module.settings, 'instantiation-expressions');

/** The declared field that gets exactly the site's instance. */
export function fieldFilledBy({ owner, facts }: SitePlan): FieldFacts | undefined {
  const { use } = facts;
  if (use.kind !== 'field' || use.inCollection) return undefined;
  const field = owner.facts.fields.find((it) => it.name === use.name);
  const isWholeValue = field?.initialiser?.start === facts.start && field.initialiser.end === facts.end;
  return isWholeValue || facts.statement ? field : undefined;
}

/** A type that is declared for the site's place, as its parameter can have it: without `null` or `undefined`. */
export function narrowedType(site: SitePlan, type: TypeText | undefined): PlacedType | undefined {
  const text = type?.text.replace(/\s*\|\s*(undefined|null)\b|\b(undefined|null)\s*\|\s*/g, '');
  if (!type || !text || /^(unknown|object)$/.test(text) || /^[^<({]*\|/.test(text)) return undefined;
  return placed({ text, names: type.names }, site.owner.module);
}

function agreed([first, ...others]: readonly (PlacedType | undefined)[]): PlacedType | undefined {
  return others.every((it) => it?.text === first?.text) ? first : undefined;
}

/** The declared type, if the places of all the sites declare the same. */
export const agreedType = (sites: Dependency['sites']): PlacedType | undefined =>
  agreed(sites.map((site) => site.kind.default.declaredType(site)));

function calleeType({ owner, facts }: SitePlan): PlacedType | undefined {
  if (facts.lazyLoad) return composed`${facts.lazyLoad.type}`;
  return isDottedName(facts.calleeText) ? placedPath(facts.calleeText, owner.module) : undefined;
}

/** The `<T>` of the class that the site builds. */
function typeParametersOf({ target }: SitePlan): FactorySignature['typeParameters'] {
  if (target?.kind !== 'class') return undefined;
  const own = target.facts.typeParameters;
  return own && { ...placed(own, target.module), declared: own.declared };
}

/** `<T>` for a generic factory, or else the type arguments that the site has. */
function typeArgumentsAt({ facts, owner }: SitePlan, generic: readonly string[] | undefined): PlacedType | string {
  if (generic) return `<${generic.join(', ')}>`;
  return facts.typeArguments ? placed(facts.typeArguments, owner.module) : '';
}

/** The type of what the site builds, with these type arguments if it has none of its own. */
export function instanceType(site: SitePlan, generic?: readonly string[]): PlacedType | undefined {
  const { target, owner } = site;
  const callee = calleeType(site);
  if (!callee) return undefined;
  const given = typeArgumentsAt(site, generic);
  if (target?.kind === 'external') return composed`${callee}${given}`;
  const indirect = given && !instantiatesTypeof(owner) ? undefined : composed`InstanceType<typeof ${callee}${given}>`;
  if (!target) return indirect;
  if (target.facts.typeParameters && !given) return undefined;
  const isType = owner.module.facts.types !== 'typescript' || (target.facts.declaration && !isAlias(site));
  return isType ? composed`${callee}${given}` : indirect;
}

/** `const Impl = Mailer` names the class, but not its type. */
function isAlias({ owner: { module }, facts }: SitePlan): boolean {
  const value = module.facts.values[facts.callee];
  return value?.kind === 'variable' && value.holds.some((id) => module.facts.values[id]?.kind !== 'class');
}

/** The type of all that the site's constructor takes. */
function argumentsType(site: SitePlan, generic: readonly string[] | undefined): PlacedType | undefined {
  const callee = calleeType(site);
  if (!callee) return undefined;
  if (instantiatesTypeof(site.owner))
    return composed`ConstructorParameters<typeof ${callee}${typeArgumentsAt(site, generic)}>`;
  // Most constructors do not use their class's type parameters. The type check finds one that does.
  return generic ? undefined : composed`ConstructorParameters<typeof ${callee}>`;
}

export function factoryType({ sites: [site], factory }: Dependency): PlacedType | undefined {
  const result = instanceType(site, factory?.typeParameters?.declared);
  if (!factory || !result) return undefined;
  if (factory.documentedAs) return composed`(...args: ${factory.documentedAs}) => ${result}`;
  let list: PlacedType = composed``;
  for (const { name, type, optional } of factory.parameters) {
    if (!type) return undefined;
    const head = `${list.text && ', '}${factory.form === 'rest' ? '...' : ''}${name}${optional ? '?' : ''}`;
    list = composed`${list}${head}: ${type}`;
  }
  return composed`${factory.typeParameters ?? ''}(${list}) => ${result}`;
}

/** Works out the parameters of the function that stands for one or more `new`s of a class. */
export class Factories {
  constructor(
    private readonly graph: Graph,
    private readonly signatures: PlannedSignatures,
  ) {}

  /** Sites with one key can share a factory. */
  keyOf(site: SitePlan): string {
    const { facts } = site;
    // Only a constructor that we can read is known not to tell `undefined` from a missing argument.
    // A mock does tell: `expect(Uploader).toHaveBeenCalledWith(bucket)`.
    const { module } = site.owner;
    const isMocked = this.graph.doubles.mayReplace(module, facts.callee) !== undefined;
    const countMatters = isMocked || (!this.parametersOf(site) && module.facts.syntax === 'es5');
    const count = countMatters ? facts.arguments.length : '';
    if (this.isOverloaded(site)) return `${facts.start}`;
    return `${facts.lazyLoad?.type} ${facts.calleeText} ${this.needsTypeParameters(site) ? '' : facts.typeArguments?.text} ${count}`;
  }

  /** Undefined if a typed file could not write it. */
  signatureOf(sites: Dependency['sites'], text: string): FactorySignature | undefined {
    const [first] = sites;
    const { owner, facts } = first;
    let typeParameters: FactorySignature['typeParameters'];
    if (this.needsTypeParameters(first)) {
      const own = typeParametersOf(first);
      if (!own || !writable(this.graph, own, owner.module)) return undefined;
      typeParameters = { ...own, text: own.text.replace(/\b(in|out) (?=\w)/g, '') };
    }
    const argumentsOf = ({ facts: it }: SitePlan): string => text.slice(it.headEnd, it.end).trim() || '()';
    const areConstant = facts.arguments.every(isLiteral) && !hasLongArguments(first, text);
    const isFixed = areConstant && !(typeParameters && facts.arguments.length > 0);
    if (isFixed && sites.every((it) => argumentsOf(it) === argumentsOf(first))) {
      return { form: 'fixed', parameters: [], typeParameters };
    }
    const options = optionsOfPackage(sites, text);
    const known = options && writable(this.graph, options.type, owner.module) ? [options] : undefined;
    const named = known ?? this.namedParameters(sites, typeParameters?.declared, text);
    const type = argumentsType(first, typeParameters?.declared);
    if (named) {
      const isBorrowed = type && !owner.module.facts.types && named.some((it) => it.type?.text.startsWith(type.text));
      return { form: 'named', parameters: named, typeParameters, documentedAs: isBorrowed ? type : undefined };
    }
    // `ConstructorParameters` gives only the last overload.
    if (this.isOverloaded(first)) return undefined;
    const name = new Names(facts.freeNames).claim([], 'args');
    return isTyped(owner) && !type ? undefined : { form: 'rest', parameters: [{ name, type }], typeParameters };
  }

  /** The names around a factory, where the project's linter lets no parameter hide them. */
  private namesNotToHide({ owner: { module, facts } }: SitePlan): string[] {
    if (!PRESETS_WITH_NO_SHADOW.some((preset) => this.graph.project.dependsOn(module.path, preset))) return [];
    return [...module.facts.topLevelNames.map(([name]) => name), ...(facts.ownConstructor?.declaredNames ?? [])];
  }

  private isOverloaded({ owner, target }: SitePlan): boolean {
    return isTyped(owner) && target?.kind === 'class' && this.signatures.declaredBy(target).isOverloaded === true;
  }

  private parametersOf({ target }: SitePlan): Parameter[] | undefined {
    const signature = target?.kind === 'class' ? this.signatures.declaredBy(target) : undefined;
    return signature?.isOverloaded ? undefined : signature?.declared;
  }

  private needsTypeParameters({ owner, target, facts }: SitePlan): boolean {
    if (owner.module.facts.types !== 'typescript') return false;
    if (facts.typeArguments?.local) return true;
    const isGeneric = target?.kind === 'class' && target.facts.typeParameters !== undefined;
    return isGeneric && (!facts.typeArguments || facts.arguments.length > 0);
  }

  /** A parameter for each argument of the sites. Undefined if they cannot all be counted, named and typed. */
  private namedParameters(
    sites: Dependency['sites'],
    generic: readonly string[] | undefined,
    text: string,
  ): Parameter[] | undefined {
    const [first] = sites;
    const { module } = first.owner;
    const lists = sites.map((it) => it.facts.arguments);
    const longest = lists.reduce((a, b) => (b.length > a.length ? b : a));
    const fewest = Math.min(...lists.map((it) => it.length));
    const declared = this.parametersOf(first);
    if (lists.flat().some((it) => it.kind === 'spread') || (!declared && fewest < longest.length)) return undefined;
    const names = Names.forFactory([...(/[\w$]+/.exec(first.facts.calleeText) ?? []), ...this.namesNotToHide(first)]);
    const all = argumentsType(first, generic);
    const parameters: Parameter[] = [];
    for (const [position, argument] of longest.entries()) {
      const own = declared?.[position];
      const isObject = argument.kind === 'literal' || (argument.name === undefined && longest.length === 1);
      const name =
        own?.name ?? (argument.name === 'this' ? 'owner' : argument.name) ?? (isObject ? 'options' : undefined);
      const agree = lists.every((list) => (list[position] ?? argument).type?.text === argument.type?.text);
      // A literal's widened type may be too wide for the parameter, so it is the last resort.
      const isExact = argument.kind !== 'primitive' || this.isOverloaded(first);
      const ofVariable = agree && isExact && argument.type ? placed(argument.type, module) : undefined;
      const given = generic ? undefined : (ofVariable ?? agreed(sites.map((it) => typeOfOwn(it, position, text))));
      const ownType = generic ? own?.type : substituted(own?.type, typeParametersOf(first)?.declared ?? [], []);
      const type = writable(this.graph, ownType, module) ?? writable(this.graph, given, module);
      const isUntyped = !own && !type && isTyped(first.owner);
      if ((name === undefined || isUntyped) && module.facts.syntax !== 'es5') return undefined;
      const plain = [name, argument.name].flatMap((it) =>
        it && it !== 'this' ? asVariable(withoutPrivacyMarks(it)) : [],
      );
      const wanted = [...plain, ...plain.map((it) => `${it}Value`)];
      parameters.push({
        name: names.claim(wanted, `arg${position + 1}`),
        type: type ?? (all && composed`${all}[${position}]`),
        optional: position >= fewest || (own?.optional && type === ownType),
      });
    }
    // Before a required parameter, an optional one is written as `T | undefined`.
    const lastRequired = parameters.findLastIndex((it) => !it.optional);
    return parameters.map((it, position) => {
      if (!it.optional || position > lastRequired) return it;
      return {
        name: it.name,
        type: it.type && composed`${it.type.text.includes('=>') ? composed`(${it.type})` : it.type} | undefined`,
      };
    });
  }
}
