import { construction } from './construction';
import { environmentRead } from './environment-read';
import type { DependencyKind } from './kind';
import { locatorLookup } from './locator-lookup';

export const KINDS: readonly DependencyKind[] = [construction, locatorLookup, environmentRead];
