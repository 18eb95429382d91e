import { createContext } from 'react';
import type { GraphLink } from './workflow-graph.ts';

/** What is the same for every node. A change of it draws them all again, so what differs is in each one's data. */
export interface CanvasState {
  isEditable: boolean;
  promptsForTask: boolean;
  workflowId?: string;
  onSelect?: (id: string) => void;
  onDisconnect?: (link: GraphLink) => void;
}

export const CanvasContext = createContext<CanvasState>({ isEditable: false, promptsForTask: false });
