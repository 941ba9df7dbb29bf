import type { LiteralInput } from '../../grid/values.js'

/** Any JSON value. */
export type WorkbookActionInput = LiteralInput | readonly WorkbookActionInput[] | InputRecord

interface InputRecord {
  readonly [key: string]: WorkbookActionInput
}

/** What an input, or a part of it, must be. `json` takes anything. */
export type WorkbookActionInputDescriptionKind = 'json' | 'object' | 'array' | 'string' | 'number' | 'boolean' | 'null'

/** The input that an action takes, as plain data. */
export interface WorkbookActionInputDescription {
  /** What it must be. */
  readonly kind: WorkbookActionInputDescriptionKind
  /** What it means. */
  readonly description?: string
  /** Whether it must be given. */
  readonly required?: boolean
  /** The fields of an object. When given, no others are accepted. */
  readonly fields?: Readonly<Record<string, WorkbookActionInputDescription>>
  /** The items of an array. */
  readonly items?: WorkbookActionInputDescription
  /** The only values that are allowed. */
  readonly values?: readonly WorkbookActionInput[]
  /** The least that a number may be. */
  readonly min?: number
  /** The most that a number may be. */
  readonly max?: number
  /** The fewest characters of a string. */
  readonly minLength?: number
  /** The most characters of a string. */
  readonly maxLength?: number
  /** A regular expression that a string must match somewhere. */
  readonly pattern?: string
  /** The fewest items of an array. */
  readonly minItems?: number
  /** The most items of an array. */
  readonly maxItems?: number
}

/** The part of a Standard Schema (zod, valibot and others) that planning uses. */
export interface StandardSchema<Input = unknown, Output = unknown> {
  /** The members that the standard defines. */
  readonly '~standard': {
    /** Checks a value. Only a synchronous answer can be used. */
    readonly validate: (value: unknown) => unknown
    /** Carries the types, and is never read. */
    readonly types?: Readonly<Record<'input', Input> & Record<'output', Output>> | undefined
  }
}

/** What an action may declare as its `input`. */
export type InputDeclaration = WorkbookActionInputDescription | StandardSchema

type RequiredKeys<Fields> = { [K in keyof Fields]: Fields[K] extends { required: true } ? K : never }[keyof Fields]

type Flatten<T> = { [K in keyof T]: T[K] } & {}

type DescribedFields<Fields> = Flatten<
  { readonly [K in RequiredKeys<Fields>]: Described<Fields[K]> } & {
    readonly [K in Exclude<keyof Fields, RequiredKeys<Fields>>]?: Described<Fields[K]>
  }
>

interface DescribedKinds {
  string: string
  number: number
  boolean: boolean
  null: null
  object: InputRecord
  array: readonly WorkbookActionInput[]
  json: WorkbookActionInput
}

type Described<D> = D extends { kind: 'object'; fields: infer Fields }
  ? DescribedFields<Fields>
  : D extends { kind: 'array'; items: infer Items }
    ? readonly Described<Items>[]
    : D extends { kind: infer K extends keyof DescribedKinds }
      ? DescribedKinds[K]
      : WorkbookActionInput

type Absent<D> = D extends { required: true }
  ? never
  : D extends { fields: infer Fields }
    ? [RequiredKeys<Fields>] extends [never]
      ? undefined
      : never
    : undefined

/** What a caller passes to an action that declares `D`. */
export type InputGiven<D> = D extends StandardSchema<infer Input> ? Input : Described<D>

/** What an action that declares `D` receives. */
export type InputReceived<D> = unknown extends D
  ? UndeclaredInput | undefined
  : D extends StandardSchema<unknown, infer Output>
    ? Output
    : Described<D> | Absent<D>

/** `WorkbookActionInput` for code that narrows it by hand: `Array.isArray` cannot rule out a readonly array. */
export type UndeclaredInput = LiteralInput | WorkbookActionInput[] | InputRecord
