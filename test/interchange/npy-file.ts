/** A .npy file built by hand. `shape` is the text inside the tuple's brackets. */
export function npyFile({ descr = "'<i2'", fortran = 'False', shape, data, version = 1 }) {
  const header = `{'descr': ${descr}, 'fortran_order': ${fortran}, 'shape': (${shape}), }\n`
  const length = [header.length & 0xff, header.length >> 8, 0, 0].slice(0, version === 1 ? 2 : 4)
  const parts = [Buffer.from('\x93NUMPY', 'latin1'), Buffer.of(version, 0, ...length), Buffer.from(header)]
  return Buffer.concat([...parts, Buffer.from(data.buffer)])
}
