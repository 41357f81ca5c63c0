// Ways to compare a result with a reference. Each gives 0 for a perfect match, and NaN never passes for one.

function absolute(got, wanted) {
  if (got.length !== wanted.length) return Infinity
  return wanted.reduce((most, value, i) => Math.max(most, Math.abs(got[i] - value)), 0)
}

const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0)
const agrees = (got, wanted) => Object.is(got, wanted) || Math.abs(got - wanted) <= 1e-3 * Math.abs(wanted)
const unmatched = (times, others) =>
  times.filter((time) => !others.some((other) => Math.abs(time - other) < 1e-5)).length

export const MEASURES = {
  absolute,
  /** As a share of the largest value. */
  relative: (got, wanted) => absolute(got, wanted) / (largest(wanted) || 1),
  /** The share of values that are more than 0.1% off, for results that hang on a threshold. */
  share: (got, wanted) =>
    got.length === wanted.length ? wanted.filter((value, i) => !agrees(got[i], value)).length / wanted.length : 1,
  /** How many times only one side has. */
  events: (got, wanted) => unmatched(got, wanted) + unmatched(wanted, got),
}
