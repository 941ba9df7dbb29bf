import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { copyFormula, joinReferences, splitReferences } from '../../src/formula/references.js'
import { deleteSheetInFormula, renameSheetInFormula, shiftFormula } from '../../src/formula/rewrite.js'
import { invertAxisEdit, shiftIndex, shiftSpan, type AxisEdit } from '../../src/grid/axis-edit.js'

const insertRow: AxisEdit = { kind: 'insert', axis: 'row', start: 1, count: 1 }
const deleteRow: AxisEdit = { kind: 'delete', axis: 'row', start: 1, count: 1 }

describe('references in formula text', () => {
  it.each([
    'LOG10(2)+1E5+1.5E+3+XFE1+A0+Größe1+_xlpm.a1',
    '"A2 ""B2"" S!C2"&T1x[[#This Row],[A2]]&T[a\'[A2]',
    "[1]S!A2+'C:\\x\\[a.xlsx]S'!A2+[1]!Name+#REF!A2+S!#REF!+Other!A2+Jan:Dec!A2",
    'SUM(A:A,A1)',
  ])('leaves %s alone', (formula) => {
    expect(joinReferences(splitReferences(formula))).toBe(formula)
    expect(shiftFormula(formula, 'S', 'S', insertRow)).toBe(formula)
  })

  it.each([
    ["SUM(A1:A3,$B$2,s!C2,'S'!2:3,A2#)", insertRow, "SUM(A1:A4,$B$3,s!C3,'S'!3:4,A3#)"],
    ['SUM(A1:A2,A2:A5,S!B2,A3:INDEX(B:B,2))', deleteRow, 'SUM(A1:A1,A2:A4,S!#REF!,A2:INDEX(B:B,2))'],
    ['A2:A1048576', insertRow, 'A3:A1048576'],
  ])('shifts %s', (formula, edit, expected) => {
    expect(shiftFormula(formula, 'S', 'S', edit)).toBe(expected)
  })

  it('leaves a range alone when lines move to where they are', () => {
    expect(shiftSpan(0, 1, { kind: 'move', axis: 'row', start: 1, count: 2, target: 1 })).toEqual([0, 1])
  })

  it('copies relative edges only', () => {
    expect(copyFormula(splitReferences('SUM($A$1:A2,B:B,S!$C1)'), 2, 1)).toBe('SUM($A$1:B4,C:C,S!$C3)')
    expect(copyFormula(splitReferences('A1'), -1, 0)).toBe('#REF!')
  })

  it('follows renamed and deleted sheets', () => {
    expect(renameSheetInFormula('S!A1&"S!A1"&S:T!A1&s!Rate', 'S', 'Q1 x')).toBe(
      `'Q1 x'!A1&"S!A1"&'Q1 x:T'!A1&'Q1 x'!Rate`,
    )
    expect(deleteSheetInFormula('S!A1+SUM(S:U!A1)+S!Rate+T!A1', 'S', ['S', 'T', 'U'])).toBe(
      '#REF!+SUM(T:U!A1)+#REF!+T!A1',
    )
  })

  it('maps single lines as spans do, and inverts', () => {
    const small = fc.nat(12)
    const edits = fc.record({
      kind: fc.constantFrom('insert', 'delete', 'move'),
      axis: fc.constant('row'),
      start: small,
      count: fc.integer({ min: 1, max: 4 }),
      target: small,
    })
    fc.assert(
      fc.property(edits, small, (edit, index) => {
        const shifted = shiftIndex(index, edit)
        expect(shiftSpan(index, index, edit)?.[0]).toBe(shifted)
        if (shifted !== undefined) expect(shiftIndex(shifted, invertAxisEdit(edit))).toBe(index)
      }),
      { seed: 1, numRuns: 500 },
    )
  })
})
