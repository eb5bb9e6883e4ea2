import type { Block, Section } from '../report/report.ts';
import type { TitledTable } from '../report/tables.ts';
import { counted, formatNumber } from '../text.ts';
import type { MixedAnalysis } from './analysis.ts';
import { FAMILIES, linkOf } from './families.ts';
import { dataMap, krigedMaps, type Located } from './maps.ts';
import { distancePlots, effectPlots, residualPlots } from './plots.ts';
import type { Extras, MixedFit } from './result.ts';
import { comparisonTable, fitTables, verdictOf } from './result-tables.ts';

export interface MixedReportSource {
  analysis: MixedAnalysis;
  dataName: string;
  fit: MixedFit;
  extras: Partial<Extras>;
  /** The coordinates and the response, when there is a map. */
  located?: [Located, Located, Located];
  predictions?: TitledTable;
}

const REFERENCES = {
  laplace:
    'Rousset, F. and Ferdy, J.-B. (2014). Testing environmental and genetic effects in the presence of spatial autocorrelation. Ecography 37, 781–790.',
  pql: 'Breslow, N. E. and Clayton, D. G. (1993). Approximate inference in generalized linear mixed models. Journal of the American Statistical Association 88, 9–25.',
};

const METHOD_WORDS = {
  ML: 'maximum likelihood',
  REML: 'restricted maximum likelihood',
  PQL: 'penalised quasi-likelihood (Breslow and Clayton 1993)',
};

function methods({ analysis, fit, extras }: MixedReportSource): Block[] {
  const { family, method, distance, distanceMatrix } = analysis;
  const isExact = fit.terms.length === 0 || (family === 'gaussian' && linkOf(analysis) === 'identity');
  const isSpatial = fit.parameters.some(({ name }) => name === 'nu' || name === 'longdep');
  const metric = {
    Euclidean: 'Euclidean',
    Earth: 'great-circle, in kilometres',
    EarthChord: 'chords through the Earth, in kilometres',
  };
  const sentences = [
    `The model ${analysis.formula} was fitted to ${counted(fit.rows.length, 'observation')} with Sumlik, by ${METHOD_WORDS[method]}, with the ${FAMILIES[family].title} family and the ${linkOf(analysis)} link.`,
    !isExact &&
      method !== 'PQL' &&
      'The likelihood was evaluated by the Laplace approximation, with the observed information.',
    isSpatial && 'Spatial correlation was modelled as a random effect (Rousset and Ferdy 2014).',
    isSpatial &&
      (distanceMatrix ? 'Distances were supplied as a matrix.' : `Distances were ${metric[distance.method]}.`),
    'Standard errors treat the variance and correlation parameters as known.',
    extras.intervals && 'Confidence intervals were found by profiling the marginal likelihood.',
    extras.comparison && 'Models were compared after fitting each by maximum likelihood to the same observations.',
    extras.map && 'Maps were made by universal kriging on the scale of the link.',
  ];
  const items = [...(isSpatial ? [REFERENCES.laplace] : []), ...(method === 'PQL' ? [REFERENCES.pql] : [])];
  return [
    { kind: 'text', text: sentences.filter(Boolean).join(' ') },
    ...(items.length > 0 ? [{ kind: 'references' as const, items }] : []),
  ];
}

function settingsTable({ analysis, dataName, fit }: MixedReportSource): TitledTable {
  const rows = [
    ['Data', dataName],
    ['Fit', fit.description],
    ['Residual formula', analysis.residualFormula ?? ''],
    ['Prior weights', analysis.weights ?? ''],
    ['Scale of each coordinate', analysis.distance.rhoMapping?.join(', ') ?? ''],
    ...analysis.settings.map(({ role, name, term, element, coefficient, value }) => [
      [
        name,
        coefficient,
        element !== undefined && `[${element + 1}]`,
        term !== undefined && `of term ${term + 1}`,
        `(${role})`,
      ]
        .filter(Boolean)
        .join(' '),
      formatNumber(value, 7),
    ]),
    ['Seed', String(analysis.seed)],
  ];
  return { title: 'Settings', table: { header: ['Setting', 'Value'], rows: rows.filter(([, value]) => value) } };
}

export function mixedReport(source: MixedReportSource): Section[] {
  const { analysis, fit, located, predictions } = source;
  const { views, intervals, comparison, map } = source.extras;
  const tables = (...given: (TitledTable | undefined)[]): Block[] =>
    given.flatMap((titled) => (titled ? { kind: 'table' as const, ...titled } : []));
  const maps = map ? [...(located ? [dataMap(...located, map.onEarth)] : []), ...krigedMaps(map, 'response')] : [];
  const checks = views && [
    ...views.distance.flatMap(distancePlots),
    ...effectPlots(views, analysis.level),
    ...residualPlots(views),
  ];
  const sections: Section[] = [
    {
      heading: 'Results',
      blocks: [
        { kind: 'code', text: analysis.formula },
        {
          kind: 'text',
          text:
            fit.warnings.length > 0 && verdictOf(fit).tone !== 'success' ? verdictOf(fit).text : 'The fit converged.',
        },
        { kind: 'warnings', items: fit.warnings.map(({ message }) => message) },
        ...tables(...fitTables(fit, analysis.level, intervals), comparison && comparisonTable(comparison)),
      ],
    },
    { heading: 'Effects and checks', blocks: checks ? [{ kind: 'plots', plots: checks }] : [] },
    {
      heading: 'Predictions',
      blocks: [...(map ? [{ kind: 'plots' as const, plots: maps }] : []), ...tables(predictions)],
    },
    { heading: 'Settings', blocks: tables(settingsTable(source)) },
    { heading: 'Methods', blocks: methods(source) },
  ];
  return sections.filter(({ blocks }) => blocks.length > 0);
}
