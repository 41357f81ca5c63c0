import { expect, it } from 'vitest'
import { BoundedCache } from '../../src/base/bounded-cache.js'

it('drops the least recently used values once past its bound', () => {
  const cache = new BoundedCache(10)
  cache.set('a', 1, 4)
  cache.set('b', 2, 4)
  cache.get('a')
  cache.set('c', 3, 4)
  expect(['a', 'b', 'c'].map((key) => cache.get(key))).toEqual([1, undefined, 3])
})

it('counts a replaced value once', () => {
  const cache = new BoundedCache(10)
  cache.set('a', 1, 5)
  cache.set('b', 2, 5)
  cache.set('b', 3, 5)
  expect(['a', 'b'].map((key) => cache.get(key))).toEqual([1, 3])
})

it('creates a value once, unless it is too large to keep, and then drops nothing for it', () => {
  const cache = new BoundedCache(10)
  let created = 0
  const get = (key, bytes) =>
    cache.getOrCreate(
      key,
      () => ++created,
      () => bytes,
    )
  expect([get('small', 10), get('huge', 11), get('huge', 11), get('small', 10)]).toEqual([1, 2, 3, 1])
})
