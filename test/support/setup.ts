import fc from 'fast-check'

fc.configureGlobal({ seed: 20_261_220, numRuns: 60 })

// Results are built in uncleared memory. Spoiling it first makes any sample that is left unwritten fail a test.
Buffer.allocUnsafeSlow = (byteLength) => Buffer.alloc(byteLength, 0xff)
