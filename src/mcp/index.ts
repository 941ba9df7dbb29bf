/**
 * One model's tools as an MCP server over stdio. Needs the package `@modelcontextprotocol/server`.
 *
 * @module sheetplan/mcp
 */
export { serveMcp, type McpOptions, type McpService } from './serve.js'
