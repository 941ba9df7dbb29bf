import type { WorkbookDriver } from '../../adapter/driver.js'
import { createEngineDriver, dispatch } from '../shared/engine-driver.js'
import { createFormatSupport } from '../shared/formats.js'
import { placeOf, editRefused, tableOpKinds } from '../shared/writes.js'
import { formulonCapabilities } from './capabilities.js'
import { handleApi } from './handle-api.js'
import { statusApi } from './status-api.js'
import type { FormulonWorkbook } from './types.js'

const label = 'Formulon'
const LONGEST_TEXT = 32_767

export function createFormulonDriver(workbook: FormulonWorkbook): WorkbookDriver {
  const api = 'dispose' in workbook ? handleApi(workbook) : statusApi(workbook)
  const formats = createFormatSupport(label, api.formats)
  const handlers = { ...api.handlers, ...formats.handlers }
  const ops = formulonCapabilities.ops.filter((op) => api.changesTables || !tableOpKinds.some((kind) => kind === op))
  let isMidRun = false

  return createEngineDriver<number>({
    label,
    workbook,
    capabilities: { ...formulonCapabilities, ops },
    dialect: {},
    describe() {
      // The status API and manual mode give stale results after the app's own writes.
      if (!isMidRun) api.recalculate()
      return api.describe()
    },
    read: (area) => api.read(area),
    readFormats: formats.readFormats,
    vet(ops) {
      formats.vet(ops)
      for (const op of ops) {
        api.vet?.(op)
        if (op.kind !== 'setCellValue' || typeof op.value !== 'string' || op.value.length <= LONGEST_TEXT) continue
        throw editRefused(
          `Cannot write ${op.value.length} characters to ${placeOf(op)}: ${label} holds at most ${LONGEST_TEXT}.`,
        )
      }
      return undefined
    },
    apply(writes, others) {
      isMidRun = true
      api.write(writes)
      dispatch(others, handlers)
      return undefined
    },
    recalculate() {
      isMidRun = false
      api.recalculate()
      return undefined
    },
  })
}
