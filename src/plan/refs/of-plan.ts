import { refsOfCheck } from '../checks/check-refs.js'
import { sourcesOf } from '../commands/shapes.js'
import type { PlanContent } from '../types.js'
import type { WorkbookRef } from './types.js'

/** Every ref that commands and checks mention, some of them more than once. */
export function refsMentioned({ commands, checks }: Pick<PlanContent, 'commands' | 'checks'>): WorkbookRef[] {
  return [
    ...commands.flatMap((command) => [command.target ?? [], sourcesOf(command)].flat()),
    ...checks.flatMap((check) => [
      ...refsOfCheck(check),
      ...(check.expectation?.kind === 'formulaEquals' ? check.expectation.inputs : []),
    ]),
  ]
}
