import type { Hierarchy } from '../../hierarchy';
import { Calls } from './calls';
import { Network } from './cells';
import { ClassUses } from './class-uses';
import { Classes } from './classes';
import { Exposures } from './exposures';
import { Heap } from './heap';
import { NamedMembers } from './named-members';
import { FOREIGN } from './tokens';

/**
 * Follows every object of the project to all the places that it can reach: an inclusion-based points-to analysis, blind
 * to the order of statements and to which caller a function serves. An object either stays in sight or is exposed.
 */
export class Tracker {
  readonly exposures = new Exposures(this);
  readonly classUses = new ClassUses();
  readonly heap = new Heap(this);
  readonly calls = new Calls(this);
  readonly network = new Network(
    FOREIGN,
    (token, exposure, where) => this.exposures.expose(token, exposure, where),
    (token) => this.exposures.drop(token),
  );
  readonly classes: Classes;
  readonly namedMembers: NamedMembers;

  constructor(
    hierarchy: Hierarchy,
    readonly isInTest: (where: string) => boolean,
  ) {
    this.classes = new Classes(hierarchy, this.network);
    this.namedMembers = new NamedMembers(hierarchy);
  }

  solve(): void {
    for (let isOpen = true; isOpen;) {
      this.network.settle();
      const [hasLostCalls, hasLostStores] = [this.calls.loseUnanswered(), this.heap.loseUnansweredStores()];
      isOpen = hasLostCalls || hasLostStores;
    }
    this.exposures.finish();
  }
}
