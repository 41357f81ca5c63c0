import { AudioError } from 'audio-samples'
import { expect } from 'vitest'

const WRONG_VALUES = [NaN, null, 'nonsense', Symbol('wrong'), 5n, new Date(0)]

export const isPlainObject = (value) => value?.constructor === Object

/** Copies of a list or an options object, each with one wrong value or unknown key somewhere in it. */
export function* spoil(container, path, accepts) {
  if (isPlainObject(container)) yield [`${path}unknownKey`, { ...container, unknownKey: 1 }]
  for (const [key, value] of Object.entries(container).slice(0, Array.isArray(container) ? 4 : undefined)) {
    if (accepts.includes(path + key)) continue
    const put = (item) => Object.assign(Array.isArray(container) ? [] : {}, container, { [key]: item })
    for (const wrong of WRONG_VALUES) yield [`${path}${key} = ${String(wrong)}`, put(wrong)]
    if (!Array.isArray(value) && !isPlainObject(value)) continue
    for (const [label, inner] of spoil(value, `${path}${key}.`, accepts)) yield [label, put(inner)]
  }
}

/** The call must refuse its argument itself: a cause would mean that the library tripped over it. */
export function expectRefusal(job, operation, label, tags = ['ParameterError']) {
  let error
  try {
    job()
  } catch (thrown) {
    error = thrown
  }
  expect(error, label).toBeInstanceOf(AudioError)
  expect(tags, `${label}: ${error.message}`).toContain(error._tag)
  expect([error.operation, error.cause], `${label}: ${error.message}`).toEqual([operation, undefined])
}
