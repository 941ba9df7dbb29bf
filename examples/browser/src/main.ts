import { byId, element } from './dom.js'
import { Session } from './session.js'
import { perform, progress } from './tasks.js'
import { Workspace } from './workspace.js'

const sample = new URL('../../loan/loan.xlsx', import.meta.url)
const picker = byId('file', HTMLInputElement)
let workspace: Workspace | undefined

function open(name: string, getFile: () => File | Promise<File>): void {
  perform(`${name} could not be opened`, async () => {
    const session = await Session.open(await getFile(), progress)
    if (workspace?.session.hasUnsavedChanges && !confirm('Your changes have not been downloaded. Drop them?')) {
      session.close()
      return
    }
    workspace?.close()
    byId('start').hidden = true
    byId('workspace').hidden = false
    workspace = new Workspace(session)
  })
}

function download(file: File): void {
  const href = URL.createObjectURL(file)
  element('a', { href, download: file.name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

async function save(): Promise<void> {
  if (!workspace) return
  if (workspace.hasPendingEdits) throw new Error('Apply or discard the change that you are previewing first.')
  progress('Saving…')
  download(await workspace.session.save())
  workspace.showFile()
}

function offerKeptFile(): HTMLElement | undefined {
  if (!workspace || workspace.hasPendingEdits) return undefined
  const { kept } = workspace.session
  return element('button', { type: 'button', onclick: () => download(kept) }, 'Download the last good copy')
}

byId('choose').onclick = byId('another').onclick = () => picker.click()
byId('sample').onclick = () =>
  open('The sample', async () => new File([await (await fetch(sample)).blob()], 'loan.xlsx'))
picker.onchange = () => {
  const file = picker.files?.[0]
  if (file) open(file.name, () => file)
  // Otherwise picking the same file again would do nothing.
  picker.value = ''
}

document.ondragover = (event) => {
  if (!event.dataTransfer?.types.includes('Files')) return
  event.preventDefault()
  document.body.classList.add('dragging')
}
document.ondragleave = () => document.body.classList.remove('dragging')
document.ondrop = (event) => {
  document.body.classList.remove('dragging')
  const file = event.dataTransfer?.files[0]
  if (!file) return
  event.preventDefault()
  open(file.name, () => file)
}

byId('inputs').oninput = () => workspace?.edited()
byId('filter').oninput = () => workspace?.filter()
byId('filter').onkeydown = (event) => event.key !== 'Enter'
byId('discard').onclick = () => workspace?.reset()
byId('undo').onclick = () => perform('The change could not be undone', async () => workspace?.undo())
byId('download').onclick = () => perform('The workbook was not saved', save, offerKeptFile)
byId('form').onsubmit = (event) => {
  event.preventDefault()
  perform('The change was not applied', async () => workspace?.apply())
}
window.onbeforeunload = (event) => {
  if (workspace?.session.hasUnsavedChanges) event.preventDefault()
}
