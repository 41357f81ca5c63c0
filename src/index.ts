/**
 * `AudioSamples` with a method per operation, generators, files, streams, units and errors. Failures throw an
 * {@link AudioError}.
 *
 * @module audio-samples
 */
export * from './index.generated.js'
