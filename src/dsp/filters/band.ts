/** What a filter lets through. Edges are in cycles per frame, between 0 and 0.5: one for a low- or high-pass, else two. */
export interface Band {
  readonly type: 'lowpass' | 'highpass' | 'bandpass' | 'bandstop'
  readonly edges: readonly number[]
}
