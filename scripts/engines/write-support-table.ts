import { readFileSync, writeFileSync } from 'node:fs'
import { withSupportTable } from './support-table.js'

const page = new URL('../../docs/engines.md', import.meta.url)
writeFileSync(page, withSupportTable(readFileSync(page, 'utf8')))
