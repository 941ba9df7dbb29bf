import { Refusal } from './responses.js'

export type Route =
  | { readonly kind: 'model' | 'values' | 'workbook' | 'evaluate' }
  | { readonly kind: 'run' | 'preview'; readonly actionName: string }

const ROUTES = 'GET model, values and workbook, and POST evaluate, actions/:name and actions/:name/preview'

/** The decoded parts of a path. Stray slashes do not count. */
export function segmentsOf(path: string): string[] {
  return path.split('/').filter(Boolean).map(decode)
}

/** What a request asks for. Throws 404 or 405. */
export function routeOf(request: Request, base: readonly string[]): Route {
  const segments = segmentsOf(new URL(request.url).pathname)
  const route = base.every((segment, i) => segment === segments[i]) && match(segments.slice(base.length))
  if (!route) throw new Refusal(404, 'not_found', `No such route. Under /${base.join('/')} there are ${ROUTES}.`)
  const methods = 'actionName' in route || route.kind === 'evaluate' ? ['POST'] : ['GET', 'HEAD']
  if (methods.includes(request.method)) return route
  const allow = methods.join(', ')
  throw new Refusal(405, 'method_not_allowed', `This route takes ${allow}, not ${request.method}.`, { allow })
}

function match([first, actionName, ...rest]: readonly string[]): Route | undefined {
  if (actionName === undefined) {
    return first === 'model' || first === 'values' || first === 'workbook' || first === 'evaluate'
      ? { kind: first }
      : undefined
  }
  if (first !== 'actions') return undefined
  if (rest.length === 0) return { kind: 'run', actionName }
  return rest.join('/') === 'preview' ? { kind: 'preview', actionName } : undefined
}

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment)
  } catch {
    return segment
  }
}
