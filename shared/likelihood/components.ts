import type { Settings } from './settings.ts';

/** Infusion's `seq_nbCluster`: the number of components that n rows of d columns call for. */
export function powerRule(rows: number, columns: number): number {
  return Math.ceil(rows ** (columns < 8 ? 0.31 - 0.08 / columns : 0.31));
}

/** At least four rows for each free parameter of the mixture. */
export function componentCap(rows: number, columns: number): number {
  return Math.floor((rows + 4) / (2 * columns * (columns + 3) + 4));
}

/** The top of Infusion's `get_nbCluster_range`. */
export function mostComponents(rows: number, columns: number): number {
  return Math.max(1, Math.min(powerRule(rows, columns), componentCap(rows, columns)));
}

export interface ComponentRule {
  power: number;
  cap: number;
  /** The range that is searched by AIC; its ends are equal when there is no search. */
  least: number;
  most: number;
}

/** As in Infusion's `refine_nbCluster`, `auto` searches only while the power rule gives 7 or fewer. */
export function componentRule(choice: Settings['nbCluster'], rows: number, columns: number): ComponentRule {
  const power = powerRule(rows, columns);
  const cap = componentCap(rows, columns);
  const most = mostComponents(rows, columns);
  if (choice === 'auto' || choice === 'max')
    return { power, cap, least: choice === 'auto' && power <= 7 ? 1 : most, most };
  const ends = [choice].flat().map((count) => Math.max(1, Math.min(count, cap)));
  return { power, cap, least: Math.min(...ends), most: Math.max(...ends) };
}
