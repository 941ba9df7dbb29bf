/** What one process is given for one side of a job. */
export interface Trial {
  readonly size: number
  /** The file that the job's `generate` wrote for this size. */
  readonly input: string
  /** Measures `work`. Called several times, the median counts. Setting up and checking stay outside it. */
  readonly timed: <T>(work: () => T | Promise<T>) => Promise<T>
}

/** Does a job once, and throws if the answer is wrong. It imports its own library, so a process holds only one. */
export type Side = (trial: Trial) => Promise<void>

export interface Job {
  readonly name: string
  readonly size: number
  readonly ours: Side
  /** `time` and `memory` are the most that ours may take, as a multiple of the peer's. */
  readonly peer?: { readonly name: string; readonly run: Side; readonly time: number; readonly memory?: number }
  /** The smaller of the two sizes, ten times apart, at which ours is compared with itself. `size` by default. */
  readonly scaleFrom?: number
  /** Writes the input file, once for both sides. */
  readonly generate?: (size: number, path: string) => Promise<void>
}

export interface Measurement {
  /** Milliseconds on the wall clock. */
  readonly time: number
  /** Milliseconds of processor time, on all threads. */
  readonly cpu: number
  /** The process's peak resident size in bytes when the timed work ended. */
  readonly memory: number
}

export function median(numbers: readonly number[]): number {
  const sorted = numbers.toSorted((a, b) => a - b)
  const middle = (sorted.length - 1) / 2
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2
}
