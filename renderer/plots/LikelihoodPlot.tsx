import { type ReactElement, useMemo, useState } from 'react';
import type { CurveStyle } from '../../shared/plots/curves.ts';
import { type Fitted, likelihoodPlots, pointsPlot } from '../../shared/plots/likelihood.ts';
import { Choice, CURVE_STYLES } from './Choice.tsx';
import { PagedChart } from './PagedChart.tsx';

const SURFACE_STYLES: ['contours' | 'points', string][] = [
  ['contours', 'Contours'],
  ['points', 'Simulated points'],
];

export function LikelihoodPlot({ parameters, fit, view }: Fitted): ReactElement {
  const [curve, setCurve] = useState<CurveStyle>('top');
  const [surface, setSurface] = useState<'contours' | 'points'>('contours');
  const pages = useMemo(() => {
    const fitted = { parameters, fit, view };
    return parameters.length === 2 && surface === 'points' ? [pointsPlot(fitted)] : likelihoodPlots(fitted, curve);
  }, [parameters, fit, view, curve, surface]);
  const choices = [
    <Choice key="curve" label="Show" options={CURVE_STYLES} value={curve} onChange={setCurve} />,
    <Choice key="surface" label="Show" options={SURFACE_STYLES} value={surface} onChange={setSurface} />,
  ];
  return <PagedChart pages={pages}>{choices[parameters.length - 1]}</PagedChart>;
}
