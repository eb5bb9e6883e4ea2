import { type FormulaEntry, formulas } from './entry.ts';

const GILLESPIE = 'Gillespie (1977), Journal of Physical Chemistry 81: 2340–2361.';

export const ricker: FormulaEntry = {
  title: 'Ricker population',
  field: 'Ecology and epidemics',
  description:
    'A population that booms and crashes under density dependence and a noisy environment, seen through Poisson counts.',
  reference: 'Wood (2010), Nature 466: 1102–1104.',
  data: 'A column “count”, with one row per generation, in order.',
  parameters: [
    { name: 'log_r', meaning: 'Logarithm of the growth rate', lower: 2.5, upper: 5, example: 3.8 },
    { name: 'sigma', meaning: 'Noise of the environment', lower: 0.05, upper: 0.9, example: 0.3 },
    { name: 'phi', meaning: 'Mean count per unit of density', lower: 4, upper: 25, scale: 'log', example: 10 },
  ],
  constants: [{ name: 'n', meaning: 'Number of generations counted', value: 100 }],
  lengthConstant: 'n',
  variables: [{ name: 'count', title: 'Count', style: 'series' }],
  formulas: formulas(
    `
# The first 50 generations are not counted.
noise = rnorm(n + 50, 0, sigma)
density = numeric(n + 50)
log_density = 0
for (t in 1:(n + 50)) {
  log_density = log_r + log_density - exp(log_density) + noise[t]
  density[t] = exp(log_density)
}
count = rpois(n, phi * tail(density, n))

# Growth against count, by a regression that trusts large counts most.
now = head(count, -1) + 0.5
after = tail(count, -1) + 0.5
growth = log(after / now)
weight = 1 / (1 / now + 1 / after + 0.1)^2
weight = weight / sum(weight)
centred = now - sum(weight * now)
slope = sum(weight * centred * growth) / (sum(weight * centred^2) + 1e-9)
level = sum(weight * growth) - slope * sum(weight * now)`,
    {
      log_mean: 'log(mean(count) + 0.01)',
      variation: 'sd(count) / (mean(count) + 0.01)',
      zeros: 'mean(count == 0)',
      mean_log: 'mean(log(count + 1))',
      log_top: 'log(mean(tail(sort(count), 5)) + 1)',
      acf1: 'autocor(count, 1)',
      acf2: 'autocor(count, 2)',
      acf3: 'autocor(count, 3)',
      growth_level: 'level',
      growth_slope: 'slope * mean(count)',
      growth_noise: 'log(sum(weight * (growth - level - slope * now)^2) + 1e-9)',
    },
  ),
};

export const sir: FormulaEntry = {
  title: 'Stochastic SIR epidemic',
  field: 'Ecology and epidemics',
  description:
    'An outbreak in a closed population, where each infection and each recovery is a random event. R₀ is beta / gamma.',
  reference: GILLESPIE,
  data: 'A column “infectious”: the number of infectious people at the end of each day, from day 1.',
  parameters: [
    { name: 'beta', meaning: 'Infectious contacts per day', lower: 0.2, upper: 3, scale: 'log', example: 0.8 },
    { name: 'gamma', meaning: 'Rate of recovery per day', lower: 0.05, upper: 1, scale: 'log', example: 0.25 },
  ],
  constants: [
    { name: 'N', meaning: 'Size of the population', value: 500 },
    { name: 'I0', meaning: 'Infectious people on day 0', value: 5 },
    { name: 'days', meaning: 'Number of days observed', value: 30 },
  ],
  lengthConstant: 'days',
  variables: [{ name: 'infectious', title: 'Infectious people', style: 'series' }],
  formulas: formulas(
    `
S = N - I0
I = I0
infectious = numeric(days)
for (day in 1:days) {
  time = 0
  while (I > 0) {
    infection = beta * S / N
    time = time + rexp(1, (infection + gamma) * I)
    if (time > 1) break
    if (runif(1) * (infection + gamma) < infection) {
      S = S - 1
      I = I + 1
    } else {
      I = I - 1
    }
  }
  infectious[day] = I
}

share = (infectious + 0.01) / sum(infectious + 0.01)
when = sum(share * seq_along(share))
width = sqrt(sum(share * (seq_along(share) - when)^2))`,
    {
      log_total: 'log(sum(infectious) + 1)',
      log_peak: 'log(max(infectious) + 1)',
      log_time: 'log(when)',
      log_width: 'log(width)',
      asymmetry: 'sum(share * (seq_along(share) - when)^3) / width^3',
      steepest_rise: 'log(max(diff(infectious), 0) + 1)',
      first_days: 'log(mean(head(infectious, 3)) + 1)',
    },
  ),
};

export const lotkaVolterra: FormulaEntry = {
  title: 'Lotka–Volterra predators and prey',
  field: 'Ecology and epidemics',
  description:
    'Prey are born, predators eat them and breed, and predators die: one random event at a time, by Gillespie’s algorithm.',
  reference: GILLESPIE,
  data: 'Columns “prey” and “predators”, with one row per census after the start.',
  parameters: [
    { name: 'birth', meaning: 'Births per prey', lower: 0.4, upper: 2.5, scale: 'log', example: 1 },
    {
      name: 'predation',
      meaning: 'Meals per prey and predator',
      lower: 0.003,
      upper: 0.03,
      scale: 'log',
      example: 0.01,
    },
    { name: 'death', meaning: 'Deaths per predator', lower: 0.25, upper: 1.5, scale: 'log', example: 0.6 },
  ],
  constants: [
    { name: 'prey0', meaning: 'Prey at the start', value: 50 },
    { name: 'predators0', meaning: 'Predators at the start', value: 60 },
    { name: 'n', meaning: 'Number of censuses', value: 24 },
    { name: 'interval', meaning: 'Time between censuses', value: 0.5 },
    { name: 'most_prey', meaning: 'Prey stop breeding at this number', value: 2000 },
  ],
  lengthConstant: 'n',
  variables: [
    { name: 'prey', title: 'Prey', style: 'series' },
    { name: 'predators', title: 'Predators', style: 'series' },
  ],
  formulas: formulas(
    `
X = prey0
Y = predators0
prey = numeric(n)
predators = numeric(n)
for (census in 1:n) {
  time = 0
  while (TRUE) {
    births = if (X < most_prey) birth * X else 0
    meals = predation * X * Y
    rate = births + meals + death * Y
    if (rate == 0) break
    time = time + rexp(1, rate)
    if (time > interval) break
    event = runif(1) * rate
    if (event < births) {
      X = X + 1
    } else if (event < births + meals) {
      X = X - 1
      Y = Y + 1
    } else {
      Y = Y - 1
    }
  }
  prey[census] = X
  predators[census] = Y
}

# Each species grows along a line in the numbers of the other. Large numbers count most.
x = c(prey0, prey) + 0.5
y = c(predators0, predators) + 0.5
x_mid = (head(x, -1) + tail(x, -1)) / 2
y_mid = (head(y, -1) + tail(y, -1)) / 2
x_growth = diff(log(x)) / interval
y_growth = diff(log(y)) / interval
y_met = sum(x_mid * y_mid) / sum(x_mid)
x_met = sum(x_mid * y_mid) / sum(y_mid)
x_slope = sum(x_mid * (y_mid - y_met) * x_growth) / (sum(x_mid * (y_mid - y_met)^2) + 1)
y_slope = sum(y_mid * (x_mid - x_met) * y_growth) / (sum(y_mid * (x_mid - x_met)^2) + 1)`,
    {
      log_prey: 'log(mean(x_mid))',
      log_predators: 'log(mean(y_mid))',
      prey_met: 'log(x_met)',
      predators_met: 'log(y_met)',
      prey_growth: 'sum(x_mid * x_growth) / sum(x_mid)',
      predator_growth: 'sum(y_mid * y_growth) / sum(y_mid)',
      prey_response: 'asinh(x_slope * y_met)',
      predator_response: 'asinh(y_slope * x_met)',
    },
  ),
};
