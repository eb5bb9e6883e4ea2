import { type ReactElement, useState } from 'react';
import type { ProjectState } from '../../shared/contract/project.ts';
import { PlotStyling } from '../plots/PlotStyling.tsx';
import { TablePage } from '../tables/TablePage.tsx';
import { Empty } from '../ui/panels.tsx';
import { AnalysisView } from './AnalysisView.tsx';
import { Boundary } from './Boundary.tsx';
import { JobBars } from './JobBars.tsx';
import { Sidebar } from './Sidebar.tsx';
import { type Selection, WorkspaceContext } from './workspace-context.ts';

export function Workspace({ project }: { project: ProjectState }): ReactElement {
  const [wanted, select] = useState<Selection>();
  const table = wanted?.type === 'table' ? project.tables.find(({ id }) => id === wanted.id) : undefined;
  const chosen = wanted?.type === 'analysis' ? project.analyses.find(({ id }) => id === wanted.id) : undefined;
  const analysis = table ? undefined : (chosen ?? project.analyses.at(-1));
  const selected: Selection | undefined = table
    ? { type: 'table', id: table.id }
    : analysis && { type: 'analysis', id: analysis.id };
  return (
    <WorkspaceContext.Provider value={{ project, select }}>
      <div className="workspace">
        <Sidebar selected={selected} />
        <main>
          <Boundary key={`${selected?.type} ${selected?.id}`}>
            {table && <TablePage table={table} />}
            {analysis && (
              <PlotStyling id={analysis.id}>
                <AnalysisView entry={analysis} />
              </PlotStyling>
            )}
            {!selected && (
              <div className="page">
                <Empty>This project has no analysis yet. Add one with the + beside Analyses.</Empty>
              </div>
            )}
          </Boundary>
          <JobBars />
        </main>
      </div>
    </WorkspaceContext.Provider>
  );
}
