import { refuse } from '../values/errors.js'
import type * as Library from './library.js'

let library: typeof Library | undefined

/** Loading takes longer than most workbooks take to calculate, so it waits for a formula that needs it. */
export async function loadLibrary(): Promise<void> {
  library ??= await import('./library.js')
}

export function isLibraryLoaded(): boolean {
  return library !== undefined
}

export const callLibrary: typeof Library.callLibrary = (name, context, args) =>
  (library ?? refuse(`calls ${name} before the function library is loaded`)).callLibrary(name, context, args)
