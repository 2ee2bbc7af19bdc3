import type { Graph } from '../graph/graph';
import type { Lookup } from '../graph/locators/locators';
import type { ClassNode, Module } from '../graph/types';
import type { SitePlan } from '../lift/types';
import type { RuleSettings } from '../project/config/sections/rules';
import type { ClassEdge } from './class-edges';

export type RuleName = keyof RuleSettings;

export interface Place {
  line: number;
  column: number;
  /** The offset at which the code ends, where that is known. */
  end?: number;
}

export interface Finding extends Place {
  module: Module;
  owner: ClassNode | undefined;
  /** What it is about, in words that do not change when the code around it does. */
  subject: string;
  message: string;
  remedy: string;
}

/** What rules look at. Tests are left out of all of it. */
export interface RuleContext {
  graph: Graph;
  /** The classes to report on. */
  classes: readonly ClassNode[];
  sites: readonly SitePlan[];
  /** With the look-ups and the imports too, as if every flag were given. */
  sitesOfEveryKind: readonly SitePlan[];
  /** Those that callers cannot already replace. */
  lookups: readonly Lookup[];
  edges: readonly ClassEdge[];
}

export interface Rule {
  name: RuleName;
  find(context: RuleContext): Finding[];
}
