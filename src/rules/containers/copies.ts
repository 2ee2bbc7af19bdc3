import { lineOf } from '../../project/syntax';
import type { Copy } from '../sharing';
import type { Inventory } from '../../containers/inspect/types';

/** The instances that a container builds afresh for each service that asks. */
export function copiesInContainer({ file, services }: Inventory): Copy[] {
  const byId = new Map(services.map((it) => [it.id, it]));
  return services.flatMap(({ id: user, requests }) =>
    requests.flatMap(({ id, module, node }): Copy | [] => {
      const asked = byId.get(id);
      if (!asked?.built || asked.lifetime !== 'transient' || asked.isFactory) return [];
      return { target: asked.built, recipe: `${file}#${id}`, user, file: module.path, line: lineOf(node) };
    }),
  );
}
