// Types that follow what a call's options hold. The generator adds them to the public signatures: see
// scripts/api/option-types.mjs.

/**
 * The same as `Options`. As a parameter's type it lets the compiler infer `Given` from the argument too.
 *
 * @category Compile-time checks
 * @api type
 */
export type Inferring<Options, Given> = [Given] extends [unknown] ? Options : Extract<Given, Options>

/**
 * `IfPresent` where the options `Given` surely hold `Key`, `IfAbsent` where they surely do not, and either where they
 * may. `Given` is `never` in a call with explicit type arguments, which are trusted.
 *
 * @category Compile-time checks
 * @api type
 */
export type ByOption<Given, Key extends string, IfPresent, IfAbsent> = NoInfer<
  | IfPresent
  | (Given extends unknown
      ? Key extends keyof Given
        ? [Given[Key] & undefined] extends [never]
          ? IfPresent
          : IfAbsent
        : IfAbsent
      : never)
>

/** Marks a part of a definition's result that an option decides. The generator makes a {@link ByOption} of it. */
export type FromOption<Key extends string, IfPresent, IfAbsent> = ByOption<never, Key, IfPresent, IfAbsent>
