import { strFromU8, unzipSync } from 'fflate'

const CONTENT_TYPES = '[Content_Types].xml'
const LARGEST_CONTENT_TYPES = 16 * 1024 * 1024

/** The headers that make a browser save these bytes under the model's name. */
export function downloadHeaders(name: string, bytes: Uint8Array): Record<string, string> {
  // Excel refuses a file with macros that is called .xlsx.
  const [extension, type] = allowsMacros(bytes)
    ? ['xlsm', 'application/vnd.ms-excel.sheet.macroEnabled.12']
    : ['xlsx', 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet']
  const file = `${name.slice(0, 100).replace(/[^\p{L}\p{M}\p{N} _-]+/gu, '_')}.${extension}`
  const ascii = file.replace(/[^\w .-]+/g, '_')
  const unicode = ascii === file ? '' : `; filename*=UTF-8''${encodeURIComponent(file)}`
  return { 'content-type': type, 'content-disposition': `attachment; filename="${ascii}"${unicode}` }
}

function allowsMacros(bytes: Uint8Array): boolean {
  try {
    const parts = unzipSync(bytes, {
      filter: ({ name, originalSize }) => name === CONTENT_TYPES && originalSize <= LARGEST_CONTENT_TYPES,
    })
    return Object.values(parts).some((part) => /macroEnabled\.main/i.test(strFromU8(part)))
  } catch {
    // A damaged file can still be downloaded, to be repaired.
    return false
  }
}
