import { SheetplanError } from '../grid/errors.js'

const LONGEST_NAME = 64
const LONGEST_PREFIX = 32

/** What an action's two tools are called. */
export interface ActionNames {
  readonly action: string
  readonly preview: string
  readonly run: string
}

export interface ToolNames {
  readonly describe: string
  readonly read: string
  readonly evaluate: string
  readonly actions: readonly ActionNames[]
}

/** Names that every agent API accepts, and that differ however alike the actions' own are. */
export function nameTools(actions: readonly string[], prefix = ''): ToolNames {
  if (!/^[\w-]*$/.test(prefix) || prefix.length > LONGEST_PREFIX) {
    throw new SheetplanError('invalid_option', `prefix must be at most ${LONGEST_PREFIX} letters, digits, _ or -.`)
  }
  const room = LONGEST_NAME - `${prefix}preview_`.length
  const fits = (action: string): boolean => /^[\w-]+$/.test(action) && action.length <= room
  // An action whose name fits keeps it, whatever other actions there are.
  const taken = new Set(actions.filter(fits))
  const stemOf = (action: string): string => {
    if (fits(action)) return action
    const words = action
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .match(/[\w-]+/g)
    const plain = words?.join('_') ?? 'action'
    let stem = plain.slice(0, room)
    for (let count = 2; taken.has(stem); count++) stem = `${plain.slice(0, room - `_${count}`.length)}_${count}`
    taken.add(stem)
    return stem
  }
  return {
    describe: `${prefix}describe_model`,
    read: `${prefix}read_values`,
    evaluate: `${prefix}evaluate`,
    actions: actions.map((action) => {
      const stem = stemOf(action)
      return { action, preview: `${prefix}preview_${stem}`, run: `${prefix}run_${stem}` }
    }),
  }
}
