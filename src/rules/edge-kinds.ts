/** The ways in which one class can depend on another. They are part of the JSON report, and the viewer loads this file. */
export const EDGE_KINDS = [
  'constructed',
  'located',
  'singleton',
  'imported',
  'constructor-injected',
  'setter-injected',
  'factory',
  'inherited',
] as const;
export type EdgeKind = (typeof EDGE_KINDS)[number];
