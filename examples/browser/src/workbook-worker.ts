import type { Reply, Tasks } from './worker.js'

/** The page's side of worker.ts. Each file gets its own, so a bad file cannot harm the one that is open. */
export class WorkbookWorker {
  readonly port = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' })
  readonly #crashed = new Promise<never>((_, reject) => {
    this.port.addEventListener('error', () => reject(new Error('The calculation has stopped unexpectedly.')))
  })

  async ask<Task extends keyof Tasks>(
    task: Task,
    ...[argument]: Parameters<Tasks[Task]>
  ): Promise<Awaited<ReturnType<Tasks[Task]>>> {
    const { port1, port2 } = new MessageChannel()
    const replied = new Promise<Reply>(
      (resolve) => (port1.onmessage = ({ data }: MessageEvent<Reply>) => resolve(data)),
    )
    this.port.postMessage({ task, argument }, [port2])
    const reply = await Promise.race([replied, this.#crashed]).finally(() => port1.close())
    if ('error' in reply) throw new Error(reply.error)
    return reply.value as Awaited<ReturnType<Tasks[Task]>>
  }
}
