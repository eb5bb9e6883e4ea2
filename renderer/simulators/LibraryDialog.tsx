import type { ReactElement } from 'react';
import type { LikelihoodAnalysis } from '../../shared/likelihood/analysis.ts';
import { constantsWith, withLibraryDefaults } from '../../shared/simulators/library/defaults.ts';
import { LIBRARY, LIBRARY_IDS, type LibraryId } from '../../shared/simulators/library/index.ts';
import { Dialog } from '../ui/Dialog.tsx';

function startedFrom(analysis: LikelihoodAnalysis, model: LibraryId): LikelihoodAnalysis {
  const emptied = { parameters: [], constants: [], constraints: [], observed: [], observedData: undefined };
  const started = withLibraryDefaults({ ...analysis, ...emptied, simulator: { kind: 'builtin', model } });
  return { ...started, constants: constantsWith(started, LIBRARY[model].constants) };
}

export function LibraryDialog({
  analysis,
  onChoose,
  onClose,
}: {
  analysis: LikelihoodAnalysis;
  onChoose(analysis: LikelihoodAnalysis): void;
  onClose(): void;
}): ReactElement {
  const choose = (model: LibraryId): void => {
    const { simulator } = analysis;
    if (simulator.kind !== 'builtin' || simulator.model !== model) onChoose(startedFrom(analysis, model));
    onClose();
  };
  return (
    <Dialog wide title="Model library" onClose={onClose}>
      <p className="hint">Each model brings its parameters, ranges and statistics. You supply the raw data.</p>
      <div className="gallery">
        {LIBRARY_IDS.map((model) => (
          <button key={model} type="button" className="tile" onClick={() => choose(model)}>
            <span className="tile-kind">{LIBRARY[model].field}</span>
            <strong>{LIBRARY[model].title}</strong>
            <span className="hint">{LIBRARY[model].description}</span>
          </button>
        ))}
      </div>
    </Dialog>
  );
}
