/** An input, and how far its result is from the goal. NaN where the result is no number. */
interface Point {
  readonly at: number
  readonly gap: number
}

const SECANT_STEPS = 12
const MOST_BRACKETS = 12
const MOST_EDGES = 8
const GRID_POINTS = 32

const isNumber = ({ gap }: Point): boolean => !Number.isNaN(gap)
const straddle = (a: Point, b: Point): boolean => a.gap * Math.sign(b.gap) < 0

/**
 * Finds where a function is zero, though it may have steps, gaps and poles. It tries the secant method from the start,
 * then looks ever further out for a change of sign, and last at the edges of gaps and at the lowest dip.
 */
export class RootSearch {
  /** Where the function jumps over zero, if it does. */
  step: number | undefined
  private readonly points = new Map<number, Point>()
  private root: number | undefined
  private brackets = 0
  private start = 0

  constructor(
    private readonly gapAt: (at: number) => Promise<number>,
    private readonly tolerance: number,
    private readonly range: readonly [number, number] = [-Infinity, Infinity],
  ) {}

  get nearest(): Point | undefined {
    return [...this.points.values()].filter(isNumber).sort((a, b) => Math.abs(a.gap) - Math.abs(b.gap))[0]
  }

  get isConstant(): boolean {
    return new Set([...this.points.values()].filter(isNumber).map(({ gap }) => gap)).size === 1
  }

  async from(start: number): Promise<number | undefined> {
    this.start = this.clamp(start)
    const stages = [() => this.secant(), () => this.scan(), () => this.searchEdges(), () => this.searchDip()]
    for (const stage of stages) if (this.root === undefined) await stage()
    return this.root === undefined ? undefined : this.simplest(this.root)
  }

  private async try(given: number): Promise<Point> {
    const at = this.clamp(given)
    const point = this.points.get(at) ?? { at, gap: await this.gapAt(at) }
    this.points.set(at, point)
    if (Math.abs(point.gap) <= this.tolerance) this.root ??= at
    return point
  }

  private clamp(at: number): number {
    return Math.min(Math.max(at, this.range[0], -1e300), this.range[1], 1e300)
  }

  private isDone(): boolean {
    return this.root !== undefined
  }

  private async secant(): Promise<void> {
    let a = await this.try(this.start)
    if (this.isDone()) return
    const nudge = Math.abs(a.at) / 100 || 0.01
    let b = await this.try(a.at + nudge > this.range[1] ? a.at - nudge : a.at + nudge)
    for (let i = 0; i < SECANT_STEPS && !this.isDone() && isNumber(a) && isNumber(b) && a.gap !== b.gap; i++) {
      if (straddle(a, b)) return this.narrow(a, b)
      // A flat stretch would throw the search far past the nearest answer.
      const reach = 10 * Math.max(Math.abs(b.at), Math.abs(b.at - a.at))
      const move = (-b.gap * (b.at - a.at)) / (b.gap - a.gap)
      ;[a, b] = [b, await this.try(b.at + Math.max(-reach, Math.min(reach, move)))]
    }
  }

  /** Nearest to the start first, so that of several answers the near one is found. */
  private async scan(): Promise<void> {
    const [low, high] = this.range
    const unit = Math.abs(this.start) || 1
    const outwards = Array.from({ length: 56 }, (_, i) => unit * 2 ** (i - 6)).flatMap((far) => [
      this.start + far,
      this.start - far,
    ])
    const magnitudes = Array.from({ length: 25 }, (_, i) => 10 ** (i - 9)).flatMap((size) => [size, -size])
    const grid = Number.isFinite(high - low)
      ? Array.from({ length: GRID_POINTS + 1 }, (_, i) => low + ((high - low) * i) / GRID_POINTS)
      : []
    const inputs = [...outwards, ...magnitudes, ...grid, 0].filter((at) => at >= low && at <= high)
    for (const at of inputs.sort((a, b) => Math.abs(a - this.start) - Math.abs(b - this.start))) {
      await this.narrowAround(await this.try(at))
      if (this.isDone()) return
    }
  }

  private sorted(): Point[] {
    return [...this.points.values()].sort((a, b) => a.at - b.at)
  }

  private async narrowAround(point: Point): Promise<void> {
    const points = this.sorted()
    const index = points.indexOf(point)
    for (const other of [points[index - 1], points[index + 1]])
      if (other && straddle(point, other) && !this.isDone()) await this.narrow(point, other)
  }

  /** False position and halving by turns: the first is quick on a smooth function, and the second always ends. */
  private async narrow(first: Point, second: Point): Promise<void> {
    if (this.brackets++ >= MOST_BRACKETS) return
    let [a, b] = [first, second]
    for (let i = 0; i < 240 && !this.isDone(); i++) {
      const middle = a.at / 2 + b.at / 2
      if (middle === a.at || middle === b.at) break
      const guess = a.at - (a.gap * (b.at - a.at)) / (b.gap - a.gap)
      const isInside = (guess - a.at) * (b.at - guess) > 0
      const next = await this.try(i % 2 === 0 && isInside ? guess : middle)
      // A gap of errors lies between. Its edges are searched later.
      if (!isNumber(next)) return
      if (straddle(a, next)) b = next
      else a = next
    }
    // At a pole the result grows as the bracket shrinks.
    if (!this.isDone() && Math.abs(a.gap) <= Math.abs(first.gap)) this.step ??= a.at
  }

  /** The answer may lie just beside the inputs that give errors. */
  private async searchEdges(): Promise<void> {
    const points = this.sorted()
    const edges = points.flatMap((point, i) => {
      const next = points[i + 1]
      if (!next || isNumber(point) === isNumber(next)) return []
      return isNumber(point) ? { good: point, bad: next } : { good: next, bad: point }
    })
    edges.sort((a, b) => Math.abs(a.good.gap) - Math.abs(b.good.gap))
    for (let { good, bad } of edges.slice(0, MOST_EDGES)) {
      for (let i = 0; i < 60 && !this.isDone(); i++) {
        const next = await this.try(good.at / 2 + bad.at / 2)
        if (straddle(good, next)) await this.narrow(good, next)
        if (isNumber(next)) good = next
        else bad = next
      }
    }
  }

  /** The result may only touch the goal, or cross it twice between two inputs that were tried. */
  private async searchDip(): Promise<void> {
    for (let i = 0; i < 120 && !this.isDone() && !this.isConstant; i++) {
      const [points, best] = [this.sorted(), this.nearest]
      const index = best ? points.indexOf(best) : -1
      const [left = best, right = best] = [points[index - 1], points[index + 1]]
      if (!best || !left || !right) return
      const far = best.at - left.at > right.at - best.at ? left : right
      const at = best.at + 0.382 * (far.at - best.at)
      if (this.points.has(at)) return
      await this.narrowAround(await this.try(at))
    }
  }

  /** The roundest input that still meets the goal, so that 12 months do not come as 11.9999999997. */
  private async simplest(root: number): Promise<number> {
    for (const digits of [3, 6, 9]) {
      const at = Number(root.toPrecision(digits))
      const isNear = Math.abs(at - root) <= 1e-6 * Math.abs(root)
      if (isNear && at === this.clamp(at) && Math.abs((await this.try(at)).gap) <= this.tolerance) return at
    }
    return root
  }
}
