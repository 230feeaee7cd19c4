export const INDEPENDENT_SAMPLES =
  'The samples are independent draws from one population, and no model was fitted on them.';
export const ENOUGH_SAMPLES = 'There are enough samples for mean differences to be nearly normal.';
