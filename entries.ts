import tsconfig from './tsconfig.json' with { type: 'json' }

/** Import specifier to source file, for every entry point. `paths` in tsconfig.json is the one list of them. */
export const entries: [specifier: string, source: string][] = Object.entries(tsconfig.compilerOptions.paths).flatMap(
  ([specifier, sources]) => sources.map((source): [string, string] => [specifier, source]),
)
