import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { fromFileFormula, toFileFormula } from '../../src/formula/file/spelling.js'

describe('the formula dialect of files', () => {
  it.each([
    ['IFS(A1>1,"IFS(",TRUE,"@#")', '_xlfn.IFS(A1>1,"IFS(",TRUE,"@#")'],
    ['sort(FILTER(A:A,B:B))', '_xlfn._xlws.sort(_xlfn._xlws.FILTER(A:A,B:B))'],
    ['STDEV.S(A1:A3)+STDEV(A1:A3)', '_xlfn.STDEV.S(A1:A3)+STDEV(A1:A3)'],
    ['LET(x,x+1,y, x*2,x+y)+x', '_xlfn.LET(_xlpm.x,x+1,_xlpm.y, _xlpm.x*2,_xlpm.x+_xlpm.y)+x'],
    ['LET(a,{1,2},SUM(A:A,a,Data!a))', '_xlfn.LET(_xlpm.a,{1,2},SUM(A:A,_xlpm.a,Data!a))'],
    ['LET(max,1,MAX(max,2))', '_xlfn.LET(_xlpm.max,1,MAX(_xlpm.max,2))'],
    ['LET(f,LAMBDA(n,n+1),f(2))', '_xlfn.LET(_xlpm.f,_xlfn.LAMBDA(_xlpm.n,_xlpm.n+1),_xlpm.f(2))'],
    ['LAMBDA(a,[b],a+b)(1)', '_xlfn.LAMBDA(_xlpm.a,_xlop.b,_xlpm.a+_xlpm.b)(1)'],
    ['BYROW(Rate,SUM)', '_xlfn.BYROW(Rate,_xleta.SUM)'],
    ['GROUPBY(A:A,B:B,HSTACK(SUM,MAX),0)', '_xlfn.GROUPBY(A:A,B:B,_xlfn.HSTACK(_xleta.SUM,_xleta.MAX),0)'],
    ["SUM('My data'!$A$1#,Spill#)", "SUM(_xlfn.ANCHORARRAY('My data'!$A$1),_xlfn.ANCHORARRAY(Spill))"],
    ['@A1:A9+@INDEX(B:C,1,0)', '_xlfn.SINGLE(A1:A9)+_xlfn.SINGLE(INDEX(B:C,1,0))'],
    ['SUM(A:.A,"1.:2")', 'SUM(_xlfn._TRO_TRAILING(A:A),"1.:2")'],
    ["'My data'!$A$1.:.$C$4&1.:3", "_xlfn._TRO_ALL('My data'!$A$1:$C$4)&_xlfn._TRO_LEADING(1:3)"],
    ['@(A1:A9*2)', '_xlfn.SINGLE(A1:A9*2)'],
    ['SUM(@(Start):B9)', 'SUM(_xlfn.SINGLE(Start):B9)'],
    ['@A1#', '_xlfn.SINGLE(_xlfn.ANCHORARRAY(A1))'],
    ['Sales[@Qty]*Sales[@[Unit Price]]', 'Sales[[#This Row],[Qty]]*Sales[[#This Row],[Unit Price]]'],
    ['SUM(Sales[@[Q1]:[Q4]],Sales[@])', 'SUM(Sales[[#This Row],[Q1]:[Q4]],Sales[#This Row])'],
    ["Sales[@[No'#]]", "Sales[[#This Row],[No'#]]"],
  ])('holds %s as %s', (typed, stored) => {
    expect(toFileFormula(typed)).toBe(stored)
    expect(fromFileFormula(stored)).toBe(typed)
    expect(toFileFormula(stored)).toBe(stored)
  })

  it.each([
    '_xlfn.FUTURE(1)+_xll.AddIn(2)+_xludf.Macro(3)',
    '_xlfn._xlws.PY(0,1)',
    'INDEX(_xleta.ODDFPRICE,1)',
    'IFERROR(Sheet1!#REF!,#N/A)+#REF!A1+#DIV/0!',
    "[1]Data!A1+[2]!Name+'[3]a@b'!A1",
    "Sales[[#Totals],[Qty]]+Sales[a'@b]",
    '"_xlfn.IFS(Sales[#This Row])"',
    'Sheet1!_xlnm.Print_Area',
  ])('leaves %s as it is both ways', (formula) => {
    expect([fromFileFormula(formula), toFileFormula(formula, 'Sales')]).toEqual([formula, formula])
  })

  it('names the table that a bare column is in', () => {
    expect(toFileFormula('[@Qty]/SUM([Qty])+[@Unit Price]', 'Sales')).toBe(
      'Sales[[#This Row],[Qty]]/SUM(Sales[Qty])+Sales[[#This Row],[Unit Price]]',
    )
  })

  it('copes with any text, and never changes a string', () => {
    const pieces = [
      '(',
      ')',
      '[',
      ']',
      "'",
      '@',
      '#',
      ',',
      ':',
      '!',
      ' ',
      'x',
      'A1',
      'LET(',
      'LAMBDA(',
      '_xlfn.SINGLE(',
    ]
    const text = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((all) => all.join(''))
    fc.assert(
      fc.property(text, (formula) => {
        for (const respell of [toFileFormula, fromFileFormula]) {
          expect(respell(`"${formula}"&${formula}`).startsWith(`"${formula}"&`)).toBe(true)
        }
      }),
      { seed: 3, numRuns: 2000 },
    )
  })
})
