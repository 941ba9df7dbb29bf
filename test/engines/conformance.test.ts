import { describeConformance } from './conformance-suite.js'
import { targets } from './targets.js'

const { gridSheet, workPaper, ...others } = targets

for (const target of Object.values(others)) describeConformance(target)
describeConformance(gridSheet, /^=("say|SUM\(\{|_xlfn|INT|#N\/A)|refers to a sheet named (Bob's|a\.b)/)
// The stand-in has no inner engine, through which text that starts with = is stored.
describeConformance(workPaper, workPaper.isReal ? undefined : /the text " ?=|block of values/)
