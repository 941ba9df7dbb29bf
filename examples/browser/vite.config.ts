import { defineConfig } from 'vite'
import project from '../../vitest.config.ts'

export default defineConfig({
  // Only because this example lies beside Sheetplan's source. An app that installs the package needs no aliases.
  resolve: project.resolve,
  // The worker loads the function library on demand, which needs a module.
  worker: { format: 'es' },
  // A dependency found only after the start would reload the page, and lose the open workbook.
  optimizeDeps: { entries: ['index.html', 'src/worker.ts'] },
  build: { chunkSizeWarningLimit: 4000 },
})
