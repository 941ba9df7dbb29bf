import { ANY_SIZE, type Extent, type Term, type Terms } from '../compile/term.js'
import type { Scope, Trait } from '../compile/unit.js'
import type { Context, Value } from '../values/value.js'
import type { ArgumentTypes, Parameter, ParameterKind } from './parameters.js'

export interface FunctionOptions {
  readonly traits?: readonly Trait[]
  /** How large its result may be for single arguments. One value, unless given. */
  readonly extent?: (args: Terms) => Extent | undefined
  /** It may give a reference, to cells of its arguments or to any others. */
  readonly givesReference?: 'within' | 'anywhere'
  /** Its result is a number of at least this, or an error. */
  readonly least?: number
  /** Its last argument, after any number of others, is a LAMBDA. */
  readonly endsInLambda?: boolean
  /** Sees the call as it is compiled, and may compile it itself. */
  readonly link?: (args: Terms, scope: Scope) => Term | undefined
}

export interface FunctionDefinition extends FunctionOptions {
  readonly parameters: readonly Parameter[]
  /** How many of the last parameters repeat. */
  readonly repeating: number
  readonly fewest: number
  readonly most: number
  readonly calculate: (context: Context, ...args: unknown[]) => Value
}

export type FunctionTable = Readonly<Record<string, FunctionDefinition>>

export const givesArray: FunctionOptions = { extent: () => ANY_SIZE }

type TypeOf<Kinds> = Kinds extends `${infer First},${infer Rest}`
  ? TypeOf<First> | TypeOf<Rest>
  : Kinds extends `[${infer Kind}]`
    ? TypeOf<Kind> | undefined
    : ArgumentTypes[Kinds & ParameterKind]

type ArgumentOf<Word> = Word extends `...${infer Kinds}`
  ? TypeOf<Kinds>[]
  : Word extends `${infer Kind}?`
    ? [TypeOf<Kind> | undefined]
    : [TypeOf<Word>]

type ArgumentsOf<Signature> = Signature extends ''
  ? []
  : Signature extends `${infer Word} ${infer Rest}`
    ? [...ArgumentOf<Word>, ...ArgumentsOf<Rest>]
    : ArgumentOf<Signature>

const MOST_ARGUMENTS = 255

/**
 * A signature lists the kinds of the parameters. `kind?` is optional and blank when left empty, `[kind]` is
 * optional and takes its default when left empty, and `...kind` or `...kind,kind` repeats any number of times.
 */
export function define<Signature extends string>(
  signature: Signature,
  calculate: (context: Context, ...args: ArgumentsOf<Signature>) => Value,
  options: FunctionOptions = {},
): FunctionDefinition {
  const [single = '', repeated] = signature.split('...')
  const words = single.split(' ').filter(Boolean)
  const repeatedWords = repeated?.split(',') ?? []
  return {
    ...options,
    parameters: [...words, ...repeatedWords].map((word) => ({
      kind: word.replace(/\W/g, '') as ParameterKind,
      emptyIsDefault: word.startsWith('['),
    })),
    repeating: repeatedWords.length,
    fewest: words.findLastIndex((word) => /\w$/.test(word)) + 1,
    most: repeated ? MOST_ARGUMENTS : words.length,
    calculate: calculate as FunctionDefinition['calculate'],
  }
}

/** A function that compiles its own calls, because it evaluates only some arguments or needs to know where it is. */
export function defineForm(
  signature: string,
  link: (args: Terms, scope: Scope) => Term,
  options?: FunctionOptions,
): FunctionDefinition {
  return define(signature, () => null, { ...options, link })
}

export function parameterAt({ parameters, repeating }: FunctionDefinition, index: number): Parameter | undefined {
  const single = parameters.length - repeating
  return parameters[index < single || repeating === 0 ? index : single + ((index - single) % repeating)]
}
