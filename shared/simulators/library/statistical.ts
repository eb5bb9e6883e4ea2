import { type FormulaEntry, formulas } from './entry.ts';

export const normal: FormulaEntry = {
  title: 'Normal sample',
  field: 'Distributions',
  description: 'Independent values from one normal law. Its exact likelihood is known, so it is a good first model.',
  reference: 'Rousset, Gouy, Martinez-Almoyna and Courtiol (2017), Molecular Ecology Resources 17: 110–119.',
  data: 'A column “x”, with one value per row.',
  parameters: [
    { name: 'mu', meaning: 'Mean', lower: 2, upper: 6, example: 4 },
    { name: 's2', meaning: 'Variance', lower: 0.3, upper: 3.5, example: 1 },
  ],
  constants: [{ name: 'n', meaning: 'Number of values', value: 40 }],
  lengthConstant: 'n',
  variables: [{ name: 'x', title: 'Values', style: 'distribution' }],
  formulas: formulas('x = rnorm(n, mu, sqrt(s2))', { mean: 'mean(x)', var: 'var(x)' }),
};

export const gAndK: FormulaEntry = {
  title: 'g-and-k distribution',
  field: 'Distributions',
  description: 'A law for skewed or heavy-tailed values. It is defined by its quantiles, and has no closed density.',
  reference: 'Rayner and MacGillivray (2002), Statistics and Computing 12: 57–75.',
  data: 'A column “x”, with one value per row.',
  parameters: [
    { name: 'A', meaning: 'Median', lower: 0, upper: 6, example: 3 },
    { name: 'B', meaning: 'Scale', lower: 0.2, upper: 5, scale: 'log', example: 1 },
    { name: 'g', meaning: 'Skewness', lower: -4, upper: 4, example: 2 },
    { name: 'k', meaning: 'Weight of the tails', lower: 0, upper: 1.5, example: 0.5 },
  ],
  constants: [{ name: 'n', meaning: 'Number of values', value: 500 }],
  lengthConstant: 'n',
  variables: [{ name: 'x', title: 'Values', style: 'distribution' }],
  formulas: formulas(
    `
z = rnorm(n)
x = A + B * (1 + 0.8 * tanh(g * z / 2)) * (1 + z^2)^k * z

# Quantiles, and how far each pair lies below and above the median.
q = quantile(x, c(0.02, 0.07, 0.16, 0.31, 0.5, 0.69, 0.84, 0.93, 0.98))
below = q[5] - q[4:1]
above = q[6:9] - q[5]
spread = log(below + above)
skew = log(above / below)`,
    {
      median: 'q[5]',
      spread: 'spread[1]',
      tail1: 'spread[2] - spread[1]',
      tail2: 'spread[3] - spread[2]',
      tail3: 'spread[4] - spread[3]',
      skew1: 'skew[1]',
      skew2: 'skew[2]',
      skew3: 'skew[3]',
      skew4: 'skew[4]',
    },
  ),
};

export const ma2: FormulaEntry = {
  title: 'Moving average, MA(2)',
  field: 'Time series',
  description: 'A series in which each value is a new random shock, plus shares of the two shocks before it.',
  reference: 'Marin, Pudlo, Robert and Ryder (2012), Statistics and Computing 22: 1167–1180.',
  data: 'A column “x”, with one row per time, in order.',
  parameters: [
    { name: 'theta1', meaning: 'Share of the last shock', lower: -2, upper: 2, example: 0.6 },
    { name: 'theta2', meaning: 'Share of the shock before it', lower: -1, upper: 1, example: 0.2 },
    { name: 'sigma', meaning: 'Standard deviation of a shock', lower: 0.25, upper: 4, scale: 'log', example: 1 },
  ],
  constants: [{ name: 'n', meaning: 'Length of the series', value: 200 }],
  // Outside this triangle, other values give the same law.
  constraints: ['theta1 + theta2 > -1', 'theta1 - theta2 < 1'],
  lengthConstant: 'n',
  variables: [{ name: 'x', title: 'Value', style: 'series' }],
  formulas: formulas(
    `
shock = rnorm(n + 2, 0, sigma)
x = shock[3:(n + 2)] + theta1 * shock[2:(n + 1)] + theta2 * shock[1:n]`,
    {
      log_var: 'log(var(x))',
      acf1: 'autocor(x, 1)',
      acf2: 'autocor(x, 2)',
      acf3: 'autocor(x, 3)',
      acf4: 'autocor(x, 4)',
      acf5: 'autocor(x, 5)',
    },
  ),
};
