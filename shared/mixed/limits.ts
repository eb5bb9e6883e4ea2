/** Limits that keep a mixed model within a laptop's memory. docs/mixed-models.md lists them. */
export const MIXED_LIMITS = {
  /** The side of a dense matrix: sites that are all correlated, or effects that are all linked. */
  denseSize: 8_000,
  /** Correlated sites, when their correlation matrix has to be inverted as well. */
  invertedSize: 4_000,
  /** Non-zero elements of a sparse factor. */
  sparseEntries: 60_000_000,
  terms: 1_000,
  coefficients: 1_000,
  coefficientsPerGroup: 12,
  /** Cells of a design matrix, of a matrix to export, or of a table of simulations. */
  cells: 50_000_000,
} as const;
