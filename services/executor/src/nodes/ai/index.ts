import type { NodeType } from '../node-type.ts';
import { agentNode } from './agent/agent.ts';
import { embeddingsNode } from './embeddings.ts';
import { entityExtractionNode } from './entity-extraction.ts';
import { llmNode } from './llm.ts';

export const aiNodes: NodeType[] = [llmNode, embeddingsNode, entityExtractionNode, agentNode];
