import { present } from '../../project/helpers/present';

export interface Culprit<Item, Fault> {
  item: Item;
  fault: Fault;
}

/**
 * Finds the items to drop so that the rest passes, in about log2(items) trials for each. The caller has seen that all
 * of them together give `firstFault`, and that none of them passes. Of two items that only fail together, the later is
 * dropped. The kept items have passed a trial as exactly that set, unless there are none.
 */
export async function bisect<Item, Fault>(
  items: readonly Item[],
  firstFault: Fault,
  faultOf: (trial: Item[]) => Promise<Fault | undefined>,
): Promise<{ kept: Item[]; culprits: Culprit<Item, Fault>[] }> {
  const culprits: Culprit<Item, Fault>[] = [];
  let kept: Item[] = [];
  let rest = [...items];
  let fault: Fault | undefined = firstFault;
  while (fault !== undefined && rest.length > 0) {
    let passing = 0;
    let failing = rest.length;
    while (failing - passing > 1) {
      const middle = (passing + failing) >> 1;
      const found = await faultOf([...kept, ...rest.slice(0, middle)]);
      if (found === undefined) passing = middle;
      else [failing, fault] = [middle, found];
    }
    culprits.push({ item: present(rest[passing], 'an item at fault'), fault });
    kept = [...kept, ...rest.slice(0, passing)];
    rest = rest.slice(failing);
    if (rest.length > 0) fault = await faultOf([...kept, ...rest]);
  }
  return { kept: [...kept, ...rest], culprits };
}
