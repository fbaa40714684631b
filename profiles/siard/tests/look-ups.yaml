# `rows()`, the formats of LOBs and XML in cells, as an archive's layer sees them.
profile: look-ups.rules
files:
  a.siard!/: {from: gallery}
  a.siard!/content/schema0/table0/lob1/record0.bin: "%PDF-1.7"
rules: [LISTED]
cases:
  - name: a value that the other table lacks
    expect: [{rule: LISTED, count: 1, message: '`Harbour at dusk` is not listed'}]
  - name: a value that it has, and a finding on the row that was looked up
    patch: [&listed {set: //c2, to: "1", in: &pictures a.siard!/content/schema0/table0/table0.xml}]
    expect:
      - {rule: LISTED, outcome: passed}
      - {rule: JOINED, count: 1, file: &sales a.siard!/content/schema0/table1/table1.xml, line: 3, message: paid 120.50}
  - name: an empty table has no rows
    patch: [*listed, {remove: //row, in: *sales}]
    expect: [LISTED, {rule: COUNTED, message: SALE has 0}, {rule: COUNTED, message: PICTURE has 1}]
  - name: each file has its own tables
    patch: [*listed, {copy: a.siard, to: b.siard}, {set: //c1, to: "2", in: b.siard!/content/schema0/table1/table1.xml}]
    expect: [{rule: LISTED, count: 1, file: b.siard!/content/schema0/table0/table0.xml}]
  - name: an unknown table
    params: {code-table: SALES}
    expect: [{rule: LISTED, severity: error, message: 'has no table `ART.SALES`, but has `ART.SALE`'}]
  - name: a damaged table, even if the value comes before the damage
    patch: [*listed, {edit: *sales, find: </table>, with: <row>}]
    expect: [{rule: LISTED, outcome: not-checked}]

  - name: formats in files, in cells and in parts
    rules: [FORMATS, TALLIES]
    patch:
      - {append: /table, xml: '<row><c1>255044462D</c1><c2>BMW</c2></row><row><c1>00</c1></row>', in: *pictures}
      - {append: //c5, xml: '<u2><a2>89504E470D0A1A0A</a2></u2>', in: *sales}
    expect:
      - {rule: FORMATS, count: 2, message: IMAGE is `application/pdf`}
      - {rule: FORMATS, count: 1, message: IMAGE is ``}
      - {rule: FORMATS, count: 2, message: CAPTION is ``}
      - {rule: FORMATS, count: 1, message: 'SKETCHES[2] is `image/png`'}
      - {rule: TALLIES, count: 1, message: IMAGE has 2 of `application/pdf` from row 1}
      - {rule: TALLIES, count: 1, message: IMAGE has 1 of `` from row 3}
      - {rule: TALLIES, count: 1, message: CAPTION has 2 of ``}
      - {rule: TALLIES, count: 1, message: FRAMING has 1 of `image/png`}
  - name: a text file that starts like a bitmap
    patch:
      - {replace: //c2, xml: '<c2 file="content/caption.txt"/>', in: *pictures}
      - {add: a.siard!/content/caption.txt, text: BMW at dusk}
    expect: [{rule: FORMATS, count: 1, message: CAPTION is ``}, {rule: FORMATS, message: IMAGE}, LISTED]
  - name: a missing file hinders only the rules that ask for its format
    patch: [{remove: //c2, in: *pictures}, {delete: a.siard!/content/schema0/table0/lob1/record0.bin}]
    expect: [{rule: FORMATS, outcome: not-checked}, {rule: LISTED, outcome: not-applicable}]

  - name: XML in a cell
    rules: [NOTES, UNGUARDED]
    patch: [{set: //c2, to: '<note>Dusk</note>', in: *pictures}]
    expect: [{rule: NOTES, count: 1, file: *pictures, line: 3, message: '`Dusk` has no language'}]
  - name: a text that is no XML
    rules: [NOTES, UNGUARDED]
    patch: [{set: //c2, to: '<note>', in: *pictures}]
    expect: [{rule: NOTES, message: 'no XML: '}, {rule: UNGUARDED, message: cannot be evaluated}]
  - name: it is not validated, which is never a pass
    rules: [VALIDATED]
    patch: [{set: //c2, to: '<note/>', in: *pictures}]
    expect: [{rule: VALIDATED, message: needs a node of an XML file}]
