import type { ReactElement } from 'react';
import type { AnalysisEntry } from '../../shared/analysis.ts';
import { useDraft } from '../api/draft.ts';
import { LikelihoodWizard } from '../likelihood/LikelihoodWizard.tsx';
import { MixedWizard } from '../mixed/MixedWizard.tsx';
import { useWorkspace } from './workspace-context.ts';

export function AnalysisView({ entry }: { entry: AnalysisEntry }): ReactElement {
  const editing = useDraft(useWorkspace().project.key, entry.id);
  if (!editing) return <div className="page" />;
  const { analysis } = editing;
  switch (analysis.kind) {
    case 'summary-likelihood':
      return <LikelihoodWizard name={entry.name} editing={{ ...editing, analysis }} />;
    case 'mixed-model':
      return <MixedWizard name={entry.name} editing={{ ...editing, analysis }} />;
  }
}
