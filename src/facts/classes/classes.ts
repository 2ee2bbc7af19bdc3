import type * as t from '@babel/types';
import { hold } from '../walk/assignments';
import type { ClassFacts, FieldFacts, MethodFacts } from '../class-types';
import { nameOfTraced, walkConstructor } from './constructors';
import { evaluate } from '../walk/expressions';
import { enterFunction, inferredName, walkBody, walkInFrame } from '../walk/functions';
import { StepKind } from '../steps';
import {
  endOf,
  findToken,
  isCall,
  isNamed,
  keyName,
  lineOf,
  parenthesesOf,
  spanOf,
  startOf,
  unwrap,
} from '../../project/syntax';
import { typeTextOf, valueOfAnnotation, valueOfTypeName } from '../type-text';
import { UNKNOWN, type ValueId } from '../values';
import type { Frame, MemberContext, Walk } from '../walk/walk';

type Field = t.ClassProperty | t.ClassPrivateProperty | t.ClassAccessorProperty;
type Method = t.ClassMethod | t.ClassPrivateMethod | t.TSDeclareMethod;

/** A class whose members are being walked. */
export interface OpenClass {
  owner: ClassFacts;
  classIndex: number;
  self: ValueId;
}

export function newClass(walk: Walk, node: t.Node, name: string, form: ClassFacts['form']): number {
  const facts: ClassFacts = {
    name,
    form,
    start: startOf(node),
    end: endOf(node),
    line: lineOf('id' in node && node.id ? node.id : node),
    bodyStart: 0,
    implements: [],
    decorators: [],
    initialiser: walk.newFrame(true).index,
    fields: [],
    methods: [],
    stores: [],
    boundMethods: [],
    constructionNames: [],
    sites: [],
    lookups: [],
    outerUses: [],
    directive: walk.comments.directiveAt(lineOf(node)),
  };
  if (walk.frame.index !== 0 || walk.frame.repeated > 0) facts.local = true;
  return walk.facts.classes.push(facts) - 1;
}

function memberContext(
  open: OpenClass,
  at: Pick<MemberContext, 'place' | 'index' | 'start' | 'function'>,
): MemberContext {
  return { owner: open.owner, classIndex: open.classIndex, self: open.self, ...at, aliasesOfThis: [], usesThis: false };
}

const staticThis = (walk: Walk, open: OpenClass): ValueId =>
  walk.table.add({ kind: 'subclass', index: open.classIndex });

export function walkMethod(walk: Walk, open: OpenClass, node: t.Function, method: MethodFacts): void {
  const frame = walk.newFrame(false);
  const member = memberContext(open, {
    place: method.static ? 'static' : 'method',
    index: open.owner.methods.push(method) - 1,
    start: startOf(node),
    function: frame.index,
  });
  method.function = frame.index;
  walk.path.push(node);
  const [first] = node.params;
  const isOtherThis =
    first &&
    isNamed(first, 'this') &&
    !['this', open.owner.name].includes(/:\s*([\w$]*)/.exec(walk.source(first))?.[1] ?? '');
  walkInFrame(walk, node, {
    frame,
    member,
    thisValue: isOtherThis ? UNKNOWN : method.static ? staticThis(walk, open) : open.self,
  });
  walk.path.pop();
  if (member.usesThis) method.usesThis = true;
}

function describeMethod(walk: Walk, node: Method | Field, kind: MethodFacts['kind']): MethodFacts {
  const name = keyName(node.key, 'computed' in node && node.computed) ?? `[${walk.source(node.key)}]`;
  const method: MethodFacts = { name, kind, start: startOf(node) };
  if (node.static) method.static = true;
  if (name.startsWith('#') || ('accessibility' in node && node.accessibility === 'private')) method.private = true;
  if (node.decorators?.length) method.decorated = true;
  return method;
}

function walkStatic(walk: Walk, open: OpenClass, node: t.Node, walkInside: () => void): void {
  const member = memberContext(open, { place: 'static', index: -1, start: startOf(node), function: walk.frame.index });
  enterFunction(walk, { frame: walk.frame, member, thisValue: staticThis(walk, open) }, walkInside);
}

function describeField(walk: Walk, node: Field, firstStep: number): FieldFacts {
  const computed = 'computed' in node && node.computed;
  const keyEnd = computed ? findToken(walk.text, ']', endOf(node.key)) + 1 : endOf(node.key);
  const field: FieldFacts = {
    start: startOf(node),
    end: endOf(node),
    name: keyName(node.key, computed),
    key: spanOf(node.key),
    declarationEnd: node.typeAnnotation ? endOf(node.typeAnnotation) : keyEnd + (node.optional ? 1 : 0),
    steps: [firstStep, firstStep],
    freeNames: [],
  };
  if (node.value) field.initialiser = { start: findToken(walk.text, '=', field.declarationEnd) + 1, end: endOf(node) };
  if (node.typeAnnotation) field.type = typeTextOf(walk, node.typeAnnotation);
  if ('accessibility' in node && node.accessibility) field.accessibility = node.accessibility;
  if (node.readonly) field.readonly = true;
  if (node.optional) field.optional = true;
  if (node.decorators?.length || node.type === 'ClassAccessorProperty') field.decorated = true;
  if (node.type !== 'ClassPrivateProperty' && (node.declare || node.override || node.abstract)) field.redeclared = true;
  if (field.initialiser) {
    // Taken from the text, so that parentheses around the value stay with it.
    while (/\s/.test(walk.text.charAt(field.initialiser.start))) field.initialiser.start++;
    while (/[\s;]/.test(walk.text.charAt(field.initialiser.end - 1))) field.initialiser.end--;
  }
  return field;
}

function walkField(walk: Walk, open: OpenClass, node: Field, frame: Frame): void {
  const { owner, self } = open;
  const field = describeField(walk, node, frame.facts.steps.length);
  const index = owner.fields.push(field) - 1;
  const annotated = valueOfAnnotation(walk, node.typeAnnotation);
  if (annotated) owner.stores.push([field.name, annotated]);
  const initialiser = node.value;
  if (!initialiser) return;
  const arrow = unwrap(initialiser);
  if (arrow.type === 'ArrowFunctionExpression')
    return walkMethod(walk, open, arrow, describeMethod(walk, node, 'arrow'));

  const member = memberContext(open, { place: 'field', index, start: startOf(node), function: frame.index });
  const traceStart = walk.trace.length;
  walk.tracing++;
  enterFunction(walk, { frame, member, thisValue: self }, () => {
    const value = evaluate(walk, initialiser);
    owner.stores.push([field.name, value]);
    walk.escape(value);
  });
  walk.tracing--;
  const used = walk.trace.slice(traceStart);
  const isFree = (entry: (typeof used)[number]): boolean =>
    typeof entry === 'string' || entry.start < field.start || entry.start >= field.end;
  field.freeNames = [...new Set(used.filter(isFree).map(nameOfTraced))];
  field.steps[1] = frame.facts.steps.length;
  owner.constructionNames.push(...new Set(used.map(nameOfTraced)));
}

function walkStaticField(walk: Walk, open: OpenClass, node: Field, classValue: ValueId): void {
  const initialiser = node.value;
  if (!initialiser) return;
  const name = keyName(node.key, 'computed' in node && node.computed);
  walkStatic(walk, open, node, () =>
    walk.facts.assignments.push([classValue, name, walk.keep(evaluate(walk, initialiser))]),
  );
}

function walkMembers(walk: Walk, open: OpenClass, body: t.ClassBody, classValue: ValueId): void {
  const { owner } = open;
  const facts = walk.facts.functions[owner.initialiser] ?? { steps: [] };
  const frame: Frame = {
    index: owner.initialiser,
    facts,
    ordered: true,
    conditional: 0,
    repeated: 0,
    hasReturned: false,
  };
  const overloads: t.TSDeclareMethod[] = [];
  for (const node of body.body) {
    if (node.type === 'TSIndexSignature') continue;
    walk.path.push(node);
    if (node.type !== 'StaticBlock') {
      for (const decorator of node.decorators ?? []) applyDecorator(walk, decorator);
      if ('computed' in node && node.computed) evaluate(walk, node.key);
    }
    if (node.type === 'StaticBlock') walkStatic(walk, open, node, () => walkBody(walk, node));
    else if (node.type === 'TSDeclareMethod') {
      if (node.kind === 'constructor') overloads.push(node);
      else if (node.abstract) owner.methods.push(describeMethod(walk, node, 'method'));
    } else if (node.type === 'ClassMethod' && node.kind === 'constructor') {
      walkConstructor(walk, node, open.classIndex, open.self);
    } else if (node.type === 'ClassMethod' || node.type === 'ClassPrivateMethod') {
      walkMethod(walk, open, node, describeMethod(walk, node, node.kind === 'constructor' ? 'method' : node.kind));
    } else {
      walk.facts.syntax = 'class-fields';
      if (node.static) walkStaticField(walk, open, node, classValue);
      else walkField(walk, open, node, frame);
    }
    walk.path.pop();
  }
  for (const node of overloads) {
    const rest = node.params.at(-1)?.type === 'RestElement' || undefined;
    owner.ownConstructor?.overloads.push({
      parentheses: parenthesesOf(walk.text, node),
      parameters: node.params.map(spanOf),
      rest,
    });
  }
}

/** Returns the decorator itself: `Injectable` for `@Injectable()`. */
function applyDecorator(walk: Walk, { expression }: t.Decorator): ValueId {
  const id = evaluate(walk, expression);
  walk.step(StepKind.call, UNKNOWN);
  const value = walk.table.at(id);
  return isCall(expression) && value.kind === 'result' ? value.of : id;
}

function describeHeritage(walk: Walk, owner: ClassFacts, node: t.Class): void {
  if (node.superClass) {
    owner.base = walk.keep(evaluate(walk, node.superClass));
    owner.baseText = walk.source(node.superClass);
    owner.baseTypeArguments = node.superTypeParameters?.params.map((it) => typeTextOf(walk, it));
  }
  for (const it of node.implements ?? []) {
    owner.implements.push(valueOfTypeName(walk, 'expression' in it ? it.expression : it.id));
  }
  if (node.typeParameters && node.typeParameters.type !== 'Noop') {
    const declared = node.typeParameters.params.map((it) => it.name);
    const { text, names } = typeTextOf(walk, node.typeParameters);
    owner.typeParameters = { text, names: names.filter((name) => !declared.includes(name)), declared };
  }
}

export function evaluateClass(walk: Walk, node: t.Class): ValueId {
  walk.sawModernSyntax();
  const name = node.id?.name ?? inferredName(walk) ?? '';
  const classIndex = newClass(walk, node, name, 'class');
  const owner = walk.facts.classes[classIndex];
  if (!owner) return UNKNOWN;
  owner.bodyStart = startOf(node.body) + 1;
  if (node.type === 'ClassDeclaration') owner.declaration = true;
  if (node.type === 'ClassDeclaration' && node.abstract) owner.abstract = true;
  owner.decorators = (node.decorators ?? []).map((decorator) => applyDecorator(walk, decorator));
  describeHeritage(walk, owner, node);

  const value = walk.table.add({ kind: 'class', index: classIndex });
  const outer = walk.pushScope();
  if (node.type === 'ClassExpression' && node.id) hold(walk, walk.scope.declare(node.id.name, startOf(node), 0), value);
  walkMembers(walk, { owner, classIndex, self: walk.table.add({ kind: 'this', index: classIndex }) }, node.body, value);
  walk.scope = outer;
  return value;
}
