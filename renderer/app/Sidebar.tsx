import { House, Plus, Save } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { ANALYSIS_KINDS, type AnalysisKind } from '../../shared/analysis.ts';
import { api, chooseFile, jobs, showFailure } from '../api/client.ts';
import { ImportTableButton } from '../tables/ImportTableButton.tsx';
import { Button, IconButton } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Menu, type MenuItem } from '../ui/Menu.tsx';
import { SidebarEntry } from './SidebarEntry.tsx';
import { ThemeButton } from './ThemeButton.tsx';
import { type Selection, useWorkspace } from './workspace-context.ts';

function CloseButton(): ReactElement {
  const [asking, setAsking] = useState(false);
  const close = (): unknown => api('project.close', {}).catch(showFailure);
  return (
    <>
      <Button variant="quiet" icon={House} onClick={() => (jobs.get().length > 0 ? setAsking(true) : close())}>
        Close project
      </Button>
      {asking && (
        <Dialog
          title="Stop the work that is running?"
          onClose={() => setAsking(false)}
          actions={
            <>
              <Button onClick={() => setAsking(false)}>Keep running</Button>
              <Button variant="primary" onClick={close}>
                Stop and close
              </Button>
            </>
          }
        >
          <p>Every finished simulation is saved. You can resume when you open the project again.</p>
        </Dialog>
      )}
    </>
  );
}

export function Sidebar({ selected }: { selected?: Selection }): ReactElement {
  const { project, select } = useWorkspace();
  const show = (id: number): void => select({ type: 'analysis', id });
  const importAnalysis = async (): Promise<void> => {
    const file = await chooseFile('Open an analysis file', [{ name: 'Analysis files', extensions: ['json'] }]);
    if (file) show(await api('analysis.import', { fileId: file.id }));
  };
  const additions = (Object.keys(ANALYSIS_KINDS) as AnalysisKind[]).map(
    (kind): MenuItem => [ANALYSIS_KINDS[kind].title, () => api('analysis.add', { kind }).then(show, showFailure)],
  );
  const list = (type: Selection['type'], entries: { id: number; name: string }[]): ReactElement => (
    <ul>
      {entries.map(({ id, name }) => (
        <SidebarEntry
          key={id}
          entry={{ type, id }}
          name={name}
          current={selected?.type === type && selected.id === id}
        />
      ))}
    </ul>
  );
  return (
    <aside className="sidebar" aria-label="Project">
      <div className="sidebar-project">
        <strong title={project.path}>{project.name}</strong>
        <span className="hint">{project.path ? 'Saved as you work' : 'Kept on this computer until you name it'}</span>
        <Button icon={Save} onClick={() => api('project.saveAs', {}).catch(showFailure)}>
          Save as…
        </Button>
      </div>
      <nav aria-label="Analyses and tables">
        <div className="sidebar-heading">
          <h2>Analyses</h2>
          <Menu items={[...additions, ['From an analysis file…', () => importAnalysis().catch(showFailure)]]}>
            <IconButton icon={Plus} label="Add an analysis" />
          </Menu>
        </div>
        {list('analysis', project.analyses)}
        <div className="sidebar-heading">
          <h2>Tables</h2>
          <ImportTableButton iconOnly label="Import a table" onImported={(id) => select({ type: 'table', id })} />
        </div>
        {project.tables.length > 0 ? (
          list('table', project.tables)
        ) : (
          <p className="hint sidebar-none">Data that you import appear here.</p>
        )}
      </nav>
      <div className="sidebar-foot">
        <CloseButton />
        <ThemeButton />
      </div>
    </aside>
  );
}
