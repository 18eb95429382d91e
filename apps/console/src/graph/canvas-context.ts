import { createContext } from 'react';
import type { WorkflowCanvasProps } from './props.ts';

export interface CanvasState extends Omit<WorkflowCanvasProps, 'graph'> {
  promptsForTask: boolean;
  selectedLink?: string;
}

export const CanvasContext = createContext<CanvasState>({ promptsForTask: false, onSelect: () => undefined });
