import type { Settings } from './settings.ts';

/** The most simulations that a run makes: the user's number, or Infusion's default of 1000(3p − 1). */
export function simulationBudget({ simulations }: Settings, parameters: number): number {
  return simulations ?? 1000 * (3 * parameters - 1);
}

export function firstDesignSize(settings: Settings, parameters: number): number {
  const budget = simulationBudget(settings, parameters);
  const usual = parameters <= 2 ? 256 : 1024;
  return Math.min(budget, settings.design.nUnique ?? Math.min(usual, Math.max(128, Math.floor(budget / 3))));
}

/** Each round grows the table by half. A small remainder joins the round before it. */
export function nextRoundSize(rows: number, budget: number): number {
  const usual = Math.max(64, Math.ceil(rows / 2));
  return budget - rows < 1.3 * usual ? budget - rows : usual;
}

/** A run may stop for precision only from this size on: smaller tables misjudge their own error. */
export function leastRowsForPrecision(parameters: number): number {
  return 1000 * parameters;
}
