import type { ReactElement } from 'react';
import { alertMessage } from '../api/client.ts';
import { useQuery } from '../api/hooks.ts';
import { useObservable } from '../api/observable.ts';
import { Button } from '../ui/Button.tsx';
import { Notice } from '../ui/panels.tsx';
import { PageFileDialog } from './PageFileDialog.tsx';
import { StartScreen } from './StartScreen.tsx';
import { Workspace } from './Workspace.tsx';

export function App(): ReactElement {
  const { data: project, error } = useQuery('project.state', {});
  const alert = useObservable(alertMessage);
  return (
    <div className="app">
      {(alert ?? error) && (
        <div className="app-alert">
          <Notice tone="error" action={alert && <Button onClick={() => alertMessage.set(undefined)}>Dismiss</Button>}>
            {alert ?? error}
          </Notice>
        </div>
      )}
      {project === null && <StartScreen />}
      {project && <Workspace key={project.key} project={project} />}
      <PageFileDialog />
    </div>
  );
}
