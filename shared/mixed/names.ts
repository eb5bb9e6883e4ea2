// Kept apart from the schemas, so that workers need not load the validator.
export const METHODS = ['ML', 'REML', 'PQL'] as const;
export const DISTANCE_METHODS = ['Euclidean', 'Earth', 'EarthChord'] as const;
export const SIMULATION_TYPES = ['marginal', 'residual', 'ranef|response', 'predVar'] as const;
export const ROLES = ['fixed', 'start', 'lower', 'upper'] as const;
export const MATRIX_FIELDS = ['distanceMatrix', 'correlationMatrix', 'adjacencyMatrix'] as const;
export const MATRIX_NAMES = [
  'model.matrix',
  'ZAL',
  'AugX',
  'wAugX',
  'wei_AugX',
  'beta_v_cov',
  'v_condcov',
  'left_ginv',
  'left_ginv_unaugmented',
  'fixef_left_ginv',
  'hat_matrix',
  'scaled_dist',
  'correlation',
] as const;
export const PARAMETER_NAMES = [
  'lambda',
  'coefficients',
  'rho',
  'nu',
  'nugget',
  'shape',
  'longdep',
  'ARphi',
  'phi',
  'NB_shape',
  'nu_COMP',
  'residualFixed',
  'beta',
] as const;
