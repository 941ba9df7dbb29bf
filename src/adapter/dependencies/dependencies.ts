import type { BookView } from '../draft/draft.js'
import type { DriverDependencies } from '../driver.js'
import { FormulaGraph } from './graph.js'

/** What the engine knows of which cell reads which, or else what the text of its formulas shows. Good until it changes. */
export function dependenciesOf(view: BookView): DriverDependencies {
  if (view.dependencies) return view.dependencies
  let built: Promise<FormulaGraph> | undefined
  const graph = (): Promise<FormulaGraph> => (built ??= FormulaGraph.of(view))
  return {
    precedentsOf: async (areas, reach) => (await graph()).precedents(areas, reach),
    dependentsOf: async (areas, reach) => [...(await graph()).dependents(areas, reach)].map(({ output }) => output),
    volatileCells: async () =>
      (await graph()).formulas.flatMap(({ reads, output }) => (reads.isVolatile ? output : [])),
  }
}
