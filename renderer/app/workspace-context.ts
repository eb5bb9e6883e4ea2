import { createContext, useContext } from 'react';
import type { ProjectState } from '../../shared/contract/project.ts';

export interface Selection {
  type: 'analysis' | 'table';
  id: number;
}

export interface WorkspaceValue {
  project: ProjectState;
  /** Shows an analysis or a table, as a click in the sidebar does. */
  select(selection: Selection): void;
}

export const WorkspaceContext = createContext<WorkspaceValue | undefined>(undefined);

export function useWorkspace(): WorkspaceValue {
  return useContext(WorkspaceContext)!;
}
