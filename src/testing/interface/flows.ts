import { append, obtain, reachable } from '../../project/helpers/collections';
import { nodeKey, type Slot } from './slots';
import type { Subject } from './subject';

export interface SlotRecord {
  slot: Slot;
  subject: Subject;
  /** It is the type of a parameter, so it is retyped for its own sake and not because something flows into it. */
  isWanted: boolean;
  /** The members that are used through it. */
  members: Set<string>;
  /** Why it must stay the class. */
  needsClass?: string;
  /** The slots that its value is stored in or passed to. */
  targets: Set<SlotRecord>;
}

export interface FlowOutcome {
  retyped: SlotRecord[];
  /** The parameters that stay as they are, and why. */
  kept: Map<SlotRecord, string>;
}

/** Where instances of the class go, gathered from every program that has the class. */
export class Flows {
  private readonly records = new Map<string, SlotRecord>();

  recordOf(slot: Slot, subject: Subject): SlotRecord {
    const create = (): SlotRecord => ({ slot, subject, isWanted: false, members: new Set(), targets: new Set() });
    return obtain(this.records, nodeKey(slot), create);
  }

  /** A slot keeps the class if anything it flows to does; every slot that a retyped one flows to is retyped. */
  solve(needsClass: (record: SlotRecord) => string | undefined): FlowOutcome {
    const all = [...this.records.values()];
    const sources = new Map<SlotRecord, SlotRecord[]>();
    const reasons = new Map<SlotRecord, string>();
    for (const record of all) {
      for (const target of record.targets) append(sources, target, record);
      const reason = record.needsClass ?? needsClass(record);
      if (reason !== undefined) reasons.set(record, reason);
    }
    for (const [record, reason] of reasons) {
      for (const source of sources.get(record) ?? []) if (!reasons.has(source)) reasons.set(source, reason);
    }
    const wanted = all.filter((record) => record.isWanted && !reasons.has(record));
    const retyped = reachable(wanted, ({ targets }) => targets);
    return { retyped: [...retyped], kept: new Map([...reasons].filter(([record]) => record.isWanted)) };
  }
}
