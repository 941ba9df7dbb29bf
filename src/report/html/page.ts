import { canonicalJson } from '../../plan/json/canonical.js'
import type { WorkbookActionPlan } from '../../plan/types.js'
import type { WorkbookRunAdapter } from '../../run/adapter-types.js'
import type { WorkbookWarning } from '../../run/warnings.js'
import { checkTones, checkVerdicts, formulaNote, unprovenNote } from '../preview-text.js'
import { regionsOf, type Region } from '../regions.js'
import type { PlanReview, ReviewOptions } from '../review-types.js'
import { reviewPlanWith } from '../review.js'
import { count, grouped, nameOf, placeOf, shorten } from '../text.js'
import { gridOf, shown } from './grid.js'
import { markup, type Content, type Markup } from './markup.js'
import { style } from './style.js'

/** Previews a plan, and draws that as one page with no script and nothing to fetch. */
export async function reviewPlanAsHtml(
  plan: WorkbookActionPlan,
  adapter: WorkbookRunAdapter,
  fileName: string,
  options: ReviewOptions,
): Promise<{ review: PlanReview; html: string }> {
  const { review, more: regions = [] } = await reviewPlanWith(plan, adapter, options, regionsOf)
  return { review, html: pageOf(review, regions, fileName).source }
}

function pageOf(review: PlanReview, regions: readonly Region[], fileName: string): Markup {
  const { modelName, actionName, input, omitted } = review
  const commands = review.commands.map((line) => markup`<li>${line}</li>`)
  const given =
    input !== undefined && markup`<p class="faint">Input: <code>${shorten(canonicalJson(input), 1000)}</code></p>`
  const formulas = review.cells
    .filter(formulaNote)
    .map((cell) => [placeOf(cell), cell.label, markup`<code>${formulaNote(cell)}</code>`])
  const removed = review.removed.map((cell) => [placeOf(cell), cell.label, shown(cell.value, cell.text)])
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${actionName}: proposed change to ${fileName}</title>
<style>${style}</style></head><body>
<header><p class="faint">Proposed change to ${fileName}</p><h1>${modelName}: ${actionName}</h1></header>
<main>${verdictOf(review)}
${part('Why it would fail', noteRows(review.errors, 'bad'), omitted.errors)}
<div class="columns">
<section><h2>What the plan does</h2><ol>${commands}</ol>${cutNote(omitted.commands)}${given}</section>
${part('Checks', checkRows(review), omitted.checks)}
</div>
${part('Warnings', noteRows(review.warnings, 'warning'), omitted.warnings)}
${part('Formulas that change', formulas, 0)}
${part('Removed cells', removed, omitted.removed)}
${regions.length + omitted.cells > 0 && changesOf(regions, omitted.cells)}</main>
${review.status === 'ready' && footerOf(review)}
</body></html>
`
}

function verdictOf({ status, totals, warnings, omitted }: PlanReview): Markup {
  const warned = warnings.length + omitted.warnings
  const facts = [
    `${count(totals.written, 'cell')} written`,
    count(totals.knockOn, 'knock-on change'),
    totals.removed > 0 && `${count(totals.removed, 'cell')} removed`,
    totals.checks > 0
      ? `${grouped(totals.passed)} of ${count(totals.checks, 'check')} passed`
      : 'the plan has no checks',
    warned > 0 && count(warned, 'warning'),
  ]
  const [tone, headline] =
    status === 'failed'
      ? ['bad', 'This change would be refused']
      : warned + totals.unproven > 0
        ? ['warning', 'Ready to apply, with warnings']
        : ['good', 'Ready to apply']
  const unproven = totals.unproven > 0 && markup`<p>${unprovenNote(totals.unproven)}</p>`
  return markup`<div class="verdict ${tone}"><strong>${headline}</strong><p>${facts.filter(Boolean).join(' · ')}</p>${unproven}</div>`
}

function changesOf(regions: readonly Region[], omitted: number): Markup {
  return markup`<section><h2>Changed cells</h2>
<p class="key"><span class="written">Written by the plan</span> <span class="knock-on">Knock-on change</span>
<span class="faint">Unchanged</span></p>
${cutNote(omitted)}${regions.map(gridOf)}</section>`
}

function footerOf({ fingerprint }: PlanReview): Markup {
  return markup`<footer><p>To apply exactly what is shown here, pass this fingerprint to <code>sheetplan apply</code>.
The run is refused if the plan, or a cell behind this page, has changed.</p>
<p><code>--fingerprint ${fingerprint}</code></p></footer>`
}

function checkRows({ checks }: PlanReview): Content[][] {
  return checks.map(({ status, message, cell }) => [
    markup`<span class="tag ${checkTones[status]}">${checkVerdicts[status]}</span>`,
    [message, cell && markup`<br><span class="faint">${nameOf(cell)} is ${shown(cell.value, cell.text)}</span>`],
  ])
}

function noteRows(notes: readonly WorkbookWarning[], tone: string): Content[][] {
  return notes.map(({ code, message }) => [
    markup`<span class="tag ${tone}">${code.replaceAll('_', ' ')}</span>`,
    message,
  ])
}

function part(title: string, rows: readonly Content[][], omitted: number): Content {
  if (rows.length + omitted === 0) return false
  const lines = rows.map((row) => markup`<tr>${row.map((field) => markup`<td>${field}</td>`)}</tr>\n`)
  return markup`<section><h2>${title}</h2><table class="list">${lines}</table>${cutNote(omitted)}</section>`
}

function cutNote(omitted: number): Content {
  return omitted > 0 && markup`<p class="warning">${grouped(omitted)} more, not shown.</p>`
}
