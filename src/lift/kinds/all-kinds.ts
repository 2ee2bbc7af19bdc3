import { construction } from './construction';
import { environmentRead } from './environment-read';
import type { DependencyKind } from './kind';
import { locatorLookup } from './locator-lookup';
import { sharedObject } from './shared-object';

export const KINDS: readonly DependencyKind[] = [construction, locatorLookup, environmentRead, sharedObject];
