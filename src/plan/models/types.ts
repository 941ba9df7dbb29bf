import type { WorkbookCheckNamespace, WorkbookCheckResult } from '../checks/types.js'
import type { WorkbookWriter } from '../commands/types.js'
import type {
  InputDeclaration,
  InputGiven,
  InputReceived,
  UndeclaredInput,
  WorkbookActionInput,
  WorkbookActionInputDescription,
} from '../input/types.js'
import type { WorkbookFindWorkbook } from '../refs/types.js'

/** The `workbook` of a model's `checks`. */
export interface WorkbookCheckWorkbook extends WorkbookFindWorkbook {
  /** Makes checks, and adds each to the plan. */
  readonly check: WorkbookCheckNamespace
}

/** The `workbook` of an action. It records a plan, and touches no cell. */
export interface WorkbookActionWorkbook extends WorkbookCheckWorkbook, WorkbookWriter {}

/** The `workbook` of `planEdit` and `book.edit`. It is that of an action, and its methods also take strings. */
export interface WorkbookEditWorkbook extends WorkbookFindWorkbook, WorkbookWriter<string> {
  /** Makes checks, and adds each to the plan. */
  readonly check: WorkbookCheckNamespace<string>
}

/** Records an edit's commands and checks, synchronously. */
export type WorkbookEdit = (workbook: WorkbookEditWorkbook) => void

/** Another name for `WorkbookActionWorkbook`. */
export type WorkbookModelWorkbook = WorkbookActionWorkbook

/** What a model's `checks` gets. */
export interface WorkbookCheckContext<Refs = unknown> {
  /** What `find` returned. */
  readonly refs: Refs
  /** Makes refs and checks. */
  readonly workbook: WorkbookCheckWorkbook
  /** The validated input, as the action gets it. */
  readonly input?: UndeclaredInput
}

/** What an action gets. */
export type WorkbookActionContext<Refs = unknown, Input = UndeclaredInput | undefined> = {
  /** What `find` returned. */
  readonly refs: Refs
  /** Records commands and checks. */
  readonly workbook: WorkbookActionWorkbook
} & (undefined extends Input ? Partial<WithInput<Input>> : WithInput<Input>)

interface WithInput<Input> {
  /** The validated input. */
  readonly input: Input
}

/** An action with a description or a declared input. */
export interface WorkbookActionConfig<Refs = unknown, Declared = unknown, Input = InputReceived<Declared>> {
  /** What it does. */
  readonly description?: string
  /** A description of its input, or a Standard Schema. */
  readonly input?: Declared & InputDeclaration
  /** Records the action's commands and checks, synchronously. */
  run(context: WorkbookActionContext<Refs, Input>): void
}

/** An action as a bare function. */
export type WorkbookAction<Refs = unknown> = WorkbookActionConfig<Refs>['run']

/** An action in either form. */
export type WorkbookActionDefinition<Refs = unknown, Declared = unknown, Input = InputReceived<Declared>> =
  WorkbookAction<Refs> | WorkbookActionConfig<Refs, Declared, Input>

interface ModelParts<Refs> {
  /** The model's name. */
  readonly name: string
  /** What it is for. */
  readonly description?: string
  /** Returns the refs that actions and checks may use, in any shape of objects and arrays. */
  find(workbook: WorkbookFindWorkbook): Refs
  /** Returns the checks that every action must pass. */
  checks?(context: WorkbookCheckContext<Refs>): readonly WorkbookCheckResult[]
}

/** What `defineModel` takes. The type parameters are inferred. */
export interface WorkbookModelConfig<
  Refs = unknown,
  Inputs = Record<string, unknown>,
  Names extends string = string,
> extends ModelParts<Refs> {
  // No `Inputs` are inferred from actions that all have only a `run`, so the names are inferred apart.
  /** The actions, by name. A model that is only read or evaluated needs none. */
  readonly actions?: { readonly [Name in keyof Inputs]: WorkbookActionDefinition<Refs, Inputs[Name]> } & Readonly<
    Record<Names, unknown>
  >
}

/**
 * The parts of a workbook that matter, and the actions allowed on them.
 * `Inputs` holds what each action declares as its input, by the action's name.
 */
export interface WorkbookModel<Refs = unknown, Inputs = Record<string, unknown>> extends ModelParts<Refs> {
  /** The actions, by name. */
  readonly actions: {
    readonly [Name in keyof Inputs]: WorkbookActionDefinition<Refs, Inputs[Name], UndeclaredInput | undefined>
  }
}

/**
 * What each of the named actions declares as its input. The conditional makes it resolve to a plain object type,
 * which a user's declaration files can spell out.
 */
export type InputsOf<Inputs, Names extends string> = Inputs extends unknown
  ? { [Name in Names]: Name extends keyof Inputs ? Inputs[Name] : unknown }
  : never

/** `Name` if the model has that action, or if the name is known only at run time. */
export type ActionNameArgument<Inputs, Name extends string> = string extends Name
  ? Name
  : Name extends keyof Inputs
    ? Name
    : keyof Inputs & string

/** The action's input type, unless the `Given` value is any JSON and so can only be checked at run time. */
export type ActionInputArgument<Inputs, Name, Given> = WorkbookActionInput extends Given
  ? Given
  : InputGiven<Name extends keyof Inputs ? Inputs[Name] : unknown>

/** One action, as `inspectModel` shows it. */
export interface WorkbookActionInspection {
  /** Its name. */
  readonly name: string
  /** What it does. */
  readonly description?: string
  /** The input that it takes. */
  readonly input?: WorkbookActionInputDescription
}

/** A model as plain data. */
export interface WorkbookModelDescription {
  /** Its name. */
  readonly name: string
  /** What it is for. */
  readonly description?: string
  /** The names of its actions, sorted. */
  readonly actions: readonly string[]
  /** Its actions, in the same order. */
  readonly actionDetails: readonly WorkbookActionInspection[]
  /** Whether it has checks of its own. */
  readonly hasChecks: boolean
}
