import { createContext, type ReactElement, type ReactNode, useContext, useEffect, useRef, useState } from 'react';
import { PLAIN_STYLING, type Styling } from '../../shared/report/report.ts';
import { api, showFailure } from '../api/client.ts';

type StylingState = [Styling, (styling: Styling) => void];

const StylingContext = createContext<StylingState | undefined>(undefined);

/** Keeps the palette and titles of an analysis's plots in the project, where its report finds them too. */
export function PlotStyling({ id, children }: { id: number; children: ReactNode }): ReactElement {
  const [styling, setStyling] = useState(PLAIN_STYLING);
  const saved = useRef(Promise.resolve());
  useEffect(() => {
    api('report.styling', { id }).then(setStyling, showFailure);
  }, [id]);
  const change = (changed: Styling): void => {
    setStyling(changed);
    saved.current = saved.current.then(() => api('report.setStyling', { id, styling: changed })).catch(showFailure);
  };
  return <StylingContext.Provider value={[styling, change]}>{children}</StylingContext.Provider>;
}

/** A plot that belongs to no analysis keeps its styling while it is shown. */
export function useStyling(): StylingState {
  const own = useState(PLAIN_STYLING);
  return useContext(StylingContext) ?? own;
}
