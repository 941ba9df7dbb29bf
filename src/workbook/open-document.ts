import { serialOfTime } from '../grid/dates.js'
import { Calculator } from './calc/calculator.js'
import { Editor } from './editor.js'
import type { OpenWorkbookOptions } from './options.js'
import type { XlsxDocument } from './xlsx/document.js'

/** One workbook in memory: its file, and the means to change it, which are loaded when first needed. */
export class OpenDocument {
  /** 0 for as long as the workbook is as it was opened. */
  revision = 0
  private revisions = 0
  private loaded: Editor | undefined

  constructor(
    readonly document: XlsxDocument,
    readonly options: OpenWorkbookOptions,
  ) {}

  /** Runs `task` at once if the function library is loaded, and otherwise after loading it. */
  withEditor<T>(task: (editor: Editor) => T): T | Promise<T> {
    return this.loaded ? task(this.loaded) : this.load().then(task)
  }

  noteChange(): void {
    this.document.book.journal.assign<OpenDocument, 'revision'>(this, 'revision', ++this.revisions)
  }

  private async load(): Promise<Editor> {
    const { createEvaluator } = await import('./evaluate/index.js')
    const { book } = this.document
    const { now = () => new Date(), random = Math.random } = this.options
    const clock = (): number => {
      const date = now()
      return serialOfTime(date.getTime() - date.getTimezoneOffset() * 60_000, book.dateSystem)
    }
    return (this.loaded ??= new Editor(
      this.document,
      new Calculator(book, createEvaluator(book), { now: clock, random }),
      this.options,
    ))
  }
}
