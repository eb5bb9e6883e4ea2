export const WEIGHT_SWING = 0.7;
export const POOL_ERROR_PER_SPREAD = 0.7;
