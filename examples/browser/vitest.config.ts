import { defineConfig } from 'vitest/config'
import project from '../../vitest.config.ts'

/** Kept apart from `npm test`, which needs no browser. */
export default defineConfig({ ...project, test: { ...project.test, include: ['test/browser/*.e2e.ts'] } })
