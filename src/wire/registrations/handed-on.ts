import type * as t from '@babel/types';
import { isCall, isMember, isNamed, isTypeWrapper, lastName, type Member } from '../../project/syntax';
import { obtain, reachable } from '../../project/helpers/collections';
import { descendantsOf, lineageOf } from '../../graph/hierarchy';
import { memoise } from '../../project/helpers/memoise';
import { syntaxOfClass } from '../../source/class-syntax';
import type { ClassRegistration } from './additions';
import { serviceIdsIn } from '../code/code';
import type { WiringContext } from '../context';
import { fieldOf } from '../defaults/defaults';
import { declaringSlotOf } from '../defaults/forwarding';
import { passedArguments } from './passed-arguments';
import { signatureOf, type ConstructorSlot } from '../defaults/signature';
import { propertyName } from '../../source/source-module';
import { holds, isFunction, isVariable, walk } from '../../source/tree';
import { recipeCode } from '../model';
import { parsedFile } from '../../source/parsed-files';

/** Whether the value of `node` goes no further than `parent`, or only into the field. */
function staysAt(node: t.Node, parent: t.Node | undefined, field: string): boolean {
  if (isMember(parent)) return parent.object === node;
  if (isCall(parent)) return parent.callee === node;
  if (parent?.type === 'AssignmentExpression') return parent.left === node || lastName(parent.left) === field;
  if (parent && 'test' in parent) return parent.test === node;
  return parent?.type === 'UnaryExpression' || parent?.type === 'BinaryExpression';
}

/** Whether anything under `root` takes the field, or a node that `isParameter`, somewhere else. */
function letsOut(
  root: t.Node,
  field: string,
  isField: (node: Member) => boolean,
  isParameter: (node: t.Node, parent: t.Node | undefined) => boolean = () => false,
): boolean {
  const parents = new Map<t.Node, t.Node | undefined>();
  let found = false;
  walk(root, (node, parent) => {
    if (isTypeWrapper(node)) parents.set(node, parent);
    if (node.type === 'VariableDeclarator' && node.id.type === 'ObjectPattern') {
      const isRequired = node.init?.type === 'CallExpression' && isNamed(node.init.callee, 'require');
      found ||= !isRequired && node.id.properties.some((it) => propertyName(it) === field);
    }
    if (!(isMember(node) ? lastName(node) === field && isField(node) : isParameter(node, parent))) return;
    let [value, user] = [node, parent];
    while (user && parents.has(user)) [value, user] = [user, parents.get(user)];
    found ||= !staysAt(value, user, field);
  });
  return found;
}

/** Whether what the class gets for this parameter may reach other code, which could change it. */
function handsOn(slot: ConstructorSlot, isTakenFromOutside: (field: string) => boolean): boolean {
  const { graph, owner, function: constructor } = slot.signature;
  const field = fieldOf(slot);

  const isParameter = (node: t.Node, parent: t.Node | undefined): boolean =>
    isVariable(node, parent) && node.name === slot.name && constructor !== undefined && holds(constructor.body, node);
  const inside = [...new Set([...lineageOf(owner), ...descendantsOf(owner)])].some((relative) => {
    const { node, module } = syntaxOfClass(graph, relative);
    const root = isFunction(node) ? module.program : node;
    return letsOut(root, field, () => true, relative === owner ? isParameter : undefined);
  });
  return inside || isTakenFromOutside(field);
}

/** The name in `job.logger`, and in `job['logger']`, which is how TypeScript reaches a private field. */
const MEMBER_OF_ANOTHER = /(?<!\bthis)(?:\.|\[['"`])([\p{ID_Continue}$]+)/gu;

/** Tells whether any source lets out a field of that name which it reads from an object other than `this`. */
function fieldsTakenFromOutside({ graph }: WiringContext, container: string): (field: string) => boolean {
  const { project } = graph;
  const readers = new Map<string, Set<string>>();
  for (const { path, file } of graph.modules.values()) {
    if (file.role !== 'source' || path === container) continue;
    for (const [, name = ''] of project.read(path).text.matchAll(MEMBER_OF_ANOTHER))
      obtain(readers, name, () => new Set()).add(path);
  }
  const isOfAnother = ({ object }: Member): boolean => object.type !== 'ThisExpression';
  return memoise((field: string) =>
    [...(readers.get(field) ?? [])].some((path) =>
      letsOut(parsedFile(graph.project, path).program, field, isOfAnother),
    ),
  );
}

/** The services that some class which is given them passes on, so that what happens to them is out of sight. */
export function handedOn(
  context: WiringContext,
  entries: ReadonlyMap<string, ClassRegistration>,
  container: string,
): Set<string> {
  const isTakenFromOutside = fieldsTakenFromOutside(context, container);
  const ids = [...entries.values()].flatMap((entry) => {
    const slots = signatureOf(context.graph, entry.target)?.slots ?? [];
    const passedToClass = passedArguments(entry);
    // Without knowing which call builds the class, any service in the recipe may go anywhere.
    if (!passedToClass) return entry.target ? serviceIdsIn(recipeCode(entry.registration)) : [];
    return passedToClass.flatMap((argument, index) => {
      const slot = slots[index] && declaringSlotOf(slots[index]);
      const takers = slot?.members.length ? slot.members : slot ? [slot] : [];
      const passed = serviceIdsIn(argument);
      // So may one whose parameter cannot be read, as in a class from a package.
      const mayLeave = passed.length > 0 && (!slot || takers.some((it) => handsOn(it, isTakenFromOutside)));
      return mayLeave ? passed : [];
    });
  });
  // An alias or a list gives the same instances under another id.
  return reachable(ids, (id) => {
    const entry = entries.get(id);
    return entry && !entry.target ? serviceIdsIn(entry.registration.value) : [];
  });
}
