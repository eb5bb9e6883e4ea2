export const FAMILY_NAMES = ['gaussian', 'binomial', 'poisson', 'gamma', 'negbin', 'compoisson'] as const;
export const LINK_NAMES = ['identity', 'log', 'inverse', 'sqrt', 'logit', 'probit', 'cloglog', 'loglambda'] as const;

export type FamilyName = (typeof FAMILY_NAMES)[number];
export type LinkName = (typeof LINK_NAMES)[number];

/** The first link is the default. */
export const FAMILIES: Record<FamilyName, { title: string; use: string; links: LinkName[] }> = {
  gaussian: { title: 'Gaussian', use: 'measurements', links: ['identity', 'log', 'inverse'] },
  binomial: { title: 'Binomial', use: 'successes and failures', links: ['logit', 'probit', 'cloglog'] },
  poisson: { title: 'Poisson', use: 'counts', links: ['log', 'sqrt', 'identity'] },
  gamma: { title: 'Gamma', use: 'positive, skewed measurements', links: ['inverse', 'log', 'identity'] },
  negbin: { title: 'Negative binomial', use: 'counts that vary more than Poisson', links: ['log', 'sqrt', 'identity'] },
  compoisson: { title: 'COM-Poisson', use: 'counts that vary less or more than Poisson', links: ['loglambda', 'log'] },
};

export function linkOf({ family, link }: { family: FamilyName; link?: LinkName }): LinkName {
  return link ?? FAMILIES[family].links[0]!;
}

/** Whether the family has a residual dispersion φ, and so takes prior weights and a residual formula. */
export function hasPhi(family: FamilyName): boolean {
  return family === 'gaussian' || family === 'gamma';
}
