import { STANDARD_GLOBALS } from '../../../ecosystem/platform-globals';
import {
  EXPORTS_CELL,
  FOREIGN_CELL,
  LOST_CELL,
  NO_CELL,
  unpackMoves,
  type CallMove,
  type CellId,
  type MoveFacts,
} from '../../../facts/moves/types';
import { obtain } from '../../../project/helpers/collections';
import type { ValueResolver } from '../../resolve/resolver';
import type { ClassNode, Module } from '../../types';
import { Cell, Members } from './cells';
import { hasItem } from './few';
import { knownToken } from './known';
import { FOREIGN, type TrackedCall, type FunctionToken, type ObjectToken } from './tokens';
import type { Tracker } from './tracker';

/** A computed specifier that may load more files than this is not followed into them. */
const MAX_CANDIDATES = 24;

/** Ordinary code takes fewer than five steps for each move. */
const WORK_PER_MOVE = 10;

/** Gives the tracker the moves of each file, joined by their imports and globals. */
export class Linker {
  /** The modules that some other one is seen to load. */
  readonly imported = new Set<Module>();
  private readonly exports = new Map<Module, Cell>();
  private readonly globalObject: ObjectToken = { kind: 'object', members: new Members() };

  constructor(
    private readonly tracker: Tracker,
    private readonly resolver: ValueResolver,
  ) {}

  exportsOf(module: Module): Cell {
    return obtain(this.exports, module, () => this.tracker.heap.make('object'));
  }

  link(module: Module): void {
    const { network, heap } = this.tracker;
    const moves = unpackMoves(module.facts.moves);
    const { path } = module;
    network.budget += (moves.loads.length + moves.calls.length + moves.copies.length) * WORK_PER_MOVE;
    const cells: (Cell | undefined)[] = [];
    const at = (id: CellId): Cell | undefined => (id === NO_CELL ? undefined : (cells[id] ??= new Cell()));
    cells[EXPORTS_CELL] = this.exportsOf(module);
    network.add(at(FOREIGN_CELL), FOREIGN);
    network.expose(at(LOST_CELL), 'lost', path);

    for (const id of moves.objects) network.add(at(id), { kind: 'object', members: new Members() });
    for (const id of moves.lists) network.add(at(id), { kind: 'list', members: new Members() });
    this.linkDeclarations(module, moves, at);
    for (const [id, name] of moves.globals) this.linkGlobal(name, at(id));
    const sources = new Map(module.facts.imports.map(({ start }, source) => [start, source]));
    for (const [id, start] of moves.imports) this.linkImport(module, sources.get(start) ?? -1, at(id));
    for (const [from, to] of moves.copies) network.copy(at(from), at(to));
    for (const [object, key, result] of moves.loads) heap.load(at(object), key, at(result));
    for (const [object, key] of moves.loads)
      if (key === 'length' || key === 'toString') this.noteClassesIn(at(object), 'measured');
    for (const [object, key, value] of moves.stores) heap.store(at(object), key, at(value), path);
    for (const [object, key] of moves.named) heap.name(at(object), key);
    for (const [source, target] of moves.spreads) heap.spread(at(source), at(target), path);
    for (const id of moves.listed) network.expose(at(id), 'keys', path);
    for (const id of moves.compared) network.expose(at(id), 'identified', path);
    for (const call of moves.calls) this.linkCall(module, call, at);
  }

  private linkDeclarations(module: Module, moves: MoveFacts, at: (id: CellId) => Cell | undefined): void {
    const { network, classes } = this.tracker;
    const functions = new Map<number, FunctionToken>();
    const classAt = new Map(module.classes.map((node) => [node.facts.start, node]));
    for (const [value, start, self, result, parameters, others] of moves.functions) {
      const token: FunctionToken = {
        kind: 'function',
        members: new Members(),
        self: at(self),
        parameters: parameters.map(at),
        others: at(others),
        result: at(result),
      };
      functions.set(start, token);
      const node = classAt.get(start);
      network.add(at(value), node ? classes.token('class', node, true) : token);
    }
    for (const node of module.classes) this.linkClass(node, functions);
    for (const [value, start, self, base] of moves.classes) {
      const node = classAt.get(start);
      network.add(at(value), node ? classes.token('class', node, true) : FOREIGN);
      network.add(at(self), node ? classes.token('instance', node, false) : FOREIGN);
      // The hierarchy does not know which class this is, so its subclass's instances are not seen as its own.
      if (node?.base === 'unknown') network.expose(at(base), 'lost', module.path);
      else this.noteClassesIn(at(base), 'lost', node?.base);
    }
  }

  private linkClass(node: ClassNode, functions: ReadonlyMap<number, FunctionToken>): void {
    const { network, classes } = this.tracker;
    const self = classes.token('instance', node, false);
    const own = functions.get(node.facts.ownConstructor?.start ?? NaN);
    if (own) classes.constructors.set(node, own);
    network.add(own?.self, self);
    for (const method of node.facts.methods) {
      const body = method.kind === 'arrow' ? undefined : functions.get(method.start);
      if (body && method.static) body.staticMethod = method;
      if (!body || method.static) continue;
      body.isMethod = true;
      classes.bodies.set(method, body);
      network.add(body.self, self);
    }
  }

  private linkGlobal(name: string, cell: Cell | undefined): void {
    const { network } = this.tracker;
    const { resolver, globalObject } = this;
    const found = resolver.member(resolver.referents.external('global', 'globalThis'), name);
    if (found.some((it) => resolver.isGlobalObject(it))) return network.add(cell, globalObject);
    network.copy(globalObject.members.at(name), cell);
    const known = knownToken(name);
    if (!STANDARD_GLOBALS.has(name)) network.copy(globalObject.members.at(null), cell);
    if (known || found.some((it) => it.kind === 'external')) network.add(cell, known ?? FOREIGN);
  }

  private linkImport(module: Module, source: number, cell: Cell | undefined): void {
    const { network, heap } = this.tracker;
    const { index } = this.resolver;
    const [facts, resolution] = [module.facts.imports[source], module.resolutions[source]];
    if (facts?.typeOnly) return;
    const target = index.targetOf(module, source);
    const named = [...(resolution ? index.modulesOf(resolution) : []), ...index.meaningsOf(module, source)];
    const targets = facts?.computed ? index.candidatesOf(module, facts.specifier) : named;
    for (const it of targets) {
      this.imported.add(it);
      if (targets.length > MAX_CANDIDATES) network.expose(this.exportsOf(it), 'published', module.path);
      else network.copy(this.exportsOf(it), cell);
      // The default export of a CommonJS module is all of it.
      if (
        named.length > 0 &&
        facts?.kind === 'import' &&
        (it.facts.format !== 'esm' || it.facts.moduleExports.length > 0)
      ) {
        const namespace = heap.make('object');
        heap.store(namespace, 'default', this.exportsOf(it), module.path);
        network.copy(namespace, cell);
      }
    }
    if (target && resolution?.kind === 'file' && (resolution.others ?? []).every((it) => it.kind === 'file')) return;
    const isNamed = resolution?.kind === 'builtin' || resolution?.kind === 'package';
    const name = isNamed
      ? resolution.name.replace(/^node:/, '').replace('/', resolution.kind === 'builtin' ? '.' : '/')
      : '';
    network.add(cell, knownToken(name) ?? FOREIGN);
  }

  /** A decorator that returns something other than the class puts that in its place, which is not followed. */
  private watchReplacement({ leading: [decorated], result, module }: TrackedCall): void {
    const { network } = this.tracker;
    network.watch(result, (token) => {
      if (!hasItem(decorated?.tokens, token)) network.expose(decorated, 'held', module?.path);
    });
  }

  private noteClassesIn(cell: Cell | undefined, use: 'lost' | 'measured', except?: ClassNode['base']): void {
    const { network, classes, classUses } = this.tracker;
    network.watch(cell, (token) => {
      if (token.kind !== 'class' || token.node === except) return;
      for (const node of classes.candidates(token)) classUses.noteExposure(node, use);
    });
  }

  private linkCall(module: Module, move: CallMove, at: (id: CellId) => Cell | undefined): void {
    const { calls } = this.tracker;
    const [kind, target, method, result, line, leading, others] = move;
    const isAccessor = kind === 'accessor';
    const call: TrackedCall = {
      kind: kind === 'new' || kind === 'super' ? kind : 'call',
      method,
      isDecorator: kind === 'decorator',
      receiver: isAccessor ? at(leading[0] ?? NO_CELL) : undefined,
      leading: (isAccessor ? leading.slice(1) : leading).map(at),
      others: at(others),
      result: at(result),
      module,
      line,
      depth: 0,
      isAnswered: isAccessor,
      receivers: undefined,
    };
    if (kind === 'decorator') this.watchReplacement(call);
    if (kind === 'method' && method === 'toString') this.noteClassesIn(at(target), 'measured');
    if (kind === 'method') calls.callMethod(at(target), method, call);
    else calls.call(at(target), call);
  }
}
