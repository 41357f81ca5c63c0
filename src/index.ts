/**
 * `AudioSamples` with a method per operation, generators, files, streams, units and errors. Failures throw an
 * {@link AudioError}.
 *
 * @module audio-samples
 */
import './notebook.js'

export * from './index.generated.js'
