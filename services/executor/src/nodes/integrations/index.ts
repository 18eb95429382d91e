import type { NodeType } from '../node-type.ts';

export const integrationNodes: NodeType[] = [];
