import { basename, extname } from 'node:path'
import type { Command } from 'commander'
import { refuseToOverwrite, stampOf, writeOutput } from './files.js'
import { badUsage } from './outcome.js'
import { during } from './terminal.js'
import { fileChanged, type WorkbookFile } from './workbook-file.js'

export interface DestinationFlags {
  readonly output?: string
  readonly inPlace?: boolean
}

/** Where an edited workbook goes. */
export interface Destination {
  readonly path: string
  readonly save: (file: WorkbookFile) => Promise<void>
}

export function withDestinationFlags(command: Command): Command {
  return command.option('-o, --output <out>', 'the file to write').option('--in-place', 'replace the file itself')
}

/** Refuses a bad `-o` before any work is done. `source` is the workbook, and `inputs` are the other files read. */
export async function destinationOf(
  { output, inPlace = false }: DestinationFlags,
  source: string,
  inputs: readonly string[] = [],
): Promise<Destination> {
  if (inPlace === (output !== undefined)) throw badUsage('Give either -o <out> or --in-place.')
  const write = output === undefined ? undefined : await writerOf(output, source, inputs)
  const path = output ?? source
  return {
    path,
    save: ({ book, replace }) => during(`Saving ${basename(path)}`, async () => (write ?? replace)(await book.save())),
  }
}

async function writerOf(output: string, source: string, inputs: readonly string[]): Promise<WorkbookFile['replace']> {
  await refuseToOverwrite(output, inputs)
  await refuseToOverwrite(output, [source], ' To replace it, use --in-place.')
  const [from = '', to = ''] = [source, output].map((name) => extname(name).toLowerCase())
  if (from !== to && /^\.xl[st][xm]$/.test(from) && /^\.(xl.*|ods|csv|pdf)$/.test(to)) {
    throw badUsage(`A workbook is saved as the kind that it was, so ${output} must end in ${from}.`)
  }
  const stamp = await stampOf(output)
  return async (bytes) => {
    if ((await stampOf(output)) !== stamp) throw fileChanged(output)
    await writeOutput(output, bytes)
  }
}
