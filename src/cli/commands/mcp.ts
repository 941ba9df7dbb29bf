import { fileStore } from '../../node/file-store.js'
import { withRunFlags, type Register, type WorkbookFlags } from '../flags.js'
import { loadModel, workbookOptionsOf } from '../modules.js'

export const mcp: Register = (program) => {
  const command = program
    .command('mcp <model> <file>')
    .description("serve a model's tools to an agent over stdio; saves the file after each proved run")
    .option('--read-only', 'offer no tool that changes the file')
  withRunFlags(command).action(
    async (modelPath: string, path: string, flags: WorkbookFlags & { readOnly?: boolean }) => {
      const { readOnly, maxCells, protectFormulas, allowExternal, strict, accept } = flags
      const guards = { maxCells, protectFormulas, allowExternal, strict, accept }
      const [model, workbook] = [await loadModel(modelPath), await workbookOptionsOf(flags)]
      const { serveMcp } = await import('../../mcp/index.js')
      await serveMcp({ model, store: fileStore(path), workbook, readOnly, ...guards })
    },
  )
}
