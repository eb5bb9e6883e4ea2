import { type ReactElement, useMemo, useState } from 'react';
import type { CurveStyle } from '../../shared/plots/curves.ts';
import type { Fitted } from '../../shared/plots/likelihood.ts';
import { type ProfileDepth, type Profiles, profileCurvePlots, profilePairPlots } from '../../shared/plots/profiles.ts';
import { api } from '../api/client.ts';
import { useQuery } from '../api/hooks.ts';
import type { StepProps } from '../likelihood/step.ts';
import { Choice, CURVE_STYLES } from '../plots/Choice.tsx';
import { PagedChart } from '../plots/PagedChart.tsx';
import { Button } from '../ui/Button.tsx';
import { Card, Notice } from '../ui/panels.tsx';

const PROFILE_STYLES: [CurveStyle, string][] = [...CURVE_STYLES, ['whole', 'Whole range']];

function ProfilePlots({ parameters, fit, view, curves, pairs }: Fitted & Profiles): ReactElement {
  const [style, setStyle] = useState<CurveStyle>('top');
  const fitted = useMemo(() => ({ parameters, fit, view }), [parameters, fit, view]);
  const curvePages = useMemo(() => profileCurvePlots(fitted, curves, style), [fitted, curves, style]);
  const pairPages = useMemo(() => profilePairPlots(fitted, pairs), [fitted, pairs]);
  return (
    <>
      <PagedChart pages={curvePages}>
        <Choice label="Show" options={PROFILE_STYLES} value={style} onChange={setStyle} />
      </PagedChart>
      <PagedChart pages={pairPages} />
    </>
  );
}

const OFFERS = {
  single: {
    title: 'Profile likelihoods',
    hint: 'A curve for each parameter, from which its interval is read (Infusion’s plot1Dprof). No new simulations are needed.',
    button: 'Compute profiles',
  },
  pairs: {
    title: 'Two-parameter profiles',
    hint: 'A confidence region for each pair of parameters, which shows those that trade off (Infusion’s plot2Dprof). No new simulations are needed.',
    button: 'Compute regions',
  },
};

/** The profiles of a fit. Without a surface to profile, the slices beside the estimates are all there is. */
export function ResultPlots({ id, analysis, status, running, edit, act }: StepProps): ReactElement | null {
  const current = status.fit?.stale === false && status.ending ? status.fit : undefined;
  const { data, error } = useQuery('report.profiles', current && { id });
  if (error) return <Notice tone="error">{error}</Notice>;
  if (!current || !data?.possible) return null;
  const { parameters, surface } = current.views;
  const { profiles } = data;
  const missing = !profiles ? 'single' : parameters.length > 2 && profiles.pairs.length === 0 ? 'pairs' : undefined;
  const compute = (depth: ProfileDepth): void => {
    if (analysis.followUps.profiles !== 'pairs') edit({ followUps: { ...analysis.followUps, profiles: depth } });
    act(() => api('report.computeProfiles', { id }));
  };
  return (
    <>
      {profiles && <ProfilePlots parameters={parameters} fit={current.history.at(-1)!} view={surface} {...profiles} />}
      {missing && (
        <Card
          title={OFFERS[missing].title}
          hint={OFFERS[missing].hint}
          actions={
            <Button disabled={running} onClick={() => compute(missing)}>
              {OFFERS[missing].button}
            </Button>
          }
        />
      )}
    </>
  );
}
