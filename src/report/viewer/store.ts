import { EDGE_KINDS, type EdgeKind } from '../../rules/edge-kinds';
import { addressOf, viewAt, type Notice, type GraphSubject, type View } from './address';
import type { Model } from './model';
import { followSystemTheme, isDarkAtStart } from './theme';

export interface State extends View {
  kinds: ReadonlySet<EdgeKind>;
  markCycles: boolean;
  dark: boolean;
  notice: Notice | undefined;
}

export class Store {
  state: State;
  private readonly watchers: { keys: (keyof State)[]; draw: (state: State) => void }[] = [];

  constructor(model: Model) {
    this.state = {
      ...viewAt(model, location.hash),
      kinds: new Set(EDGE_KINDS),
      markCycles: true,
      dark: isDarkAtStart(),
    };
    followSystemTheme((dark) => this.update({ dark }));
    addEventListener('popstate', () => this.update(keepingEqualParts(this.state, viewAt(model, location.hash))));
  }

  /** Draws now, and again whenever one of `keys` changes. */
  watch(keys: (keyof State)[], draw: (state: State) => void): void {
    this.watchers.push({ keys, draw });
    draw(this.state);
  }

  /** For what is not in the address. */
  update(change: Partial<State>): void {
    const before = this.state;
    this.state = { ...before, ...change };
    for (const { keys, draw } of this.watchers)
      if (keys.some((key) => before[key] !== this.state[key])) draw(this.state);
  }

  /** Goes to another view, from which Back returns to this one. */
  go(change: Partial<View>): void {
    const address = addressOf({ ...this.state, ...change });
    if (address !== addressOf(this.state) || this.state.notice) history.pushState(null, '', address);
    this.update({ ...change, notice: undefined });
  }

  show(subject: GraphSubject, tab = 'graph'): void {
    this.go({ subject, tab, toggled: new Set(), extra: 0 });
  }
}

/** Watchers compare by identity, and going back from After migrate must not reset the zoom or an open list. */
function keepingEqualParts<Next extends View>(current: View, next: Next): Next {
  const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
  return {
    ...next,
    subject: isSame(current.subject, next.subject) ? current.subject : next.subject,
    toggled: isSame([...current.toggled], [...next.toggled]) ? current.toggled : next.toggled,
  };
}

export function toggledIn<Item>(items: ReadonlySet<Item>, item: Item): Set<Item> {
  const result = new Set(items);
  if (!result.delete(item)) result.add(item);
  return result;
}
