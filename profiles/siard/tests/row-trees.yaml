# The `siard-row` kind, as an archive's layer sees it.
profile: row-trees.rules
files:
  a.siard!/header: {from: library/header}
  a.siard!/content/schema1/table0/table0.xml: <table/>
  a.siard!/content/schema1/table1/table1.xml: <table><row><c1>1</c1></row></table>
rules: [CELLS, BLANKS]
cases:
  - name: cells are named and decoded, down into structures and arrays
    patch:
      - append: /table
        xml: '<row><c2>A\u005C&amp;B</c2><c3><u1/><u2><a3>978</a3></u2></c3></row>'
        in: &authors a.siard!/content/schema1/table0/table0.xml
    expect:
      - {rule: CELLS, count: 1, file: *authors, message: 'FULL NAME NATIONAL CHARACTER VARYING (80) `A\&B`'}
      - {rule: CELLS, count: 1, message: 'HOME/TOWN VARCHAR(40) ``'}
      - {rule: CELLS, count: 1, message: 'HOME/GUIDES/GUIDES[3] CHAR(13) `978`'}
      - {rule: BLANKS, outcome: passed}
  - name: texts in LOB files are read, each into its own cell
    patch: &with-files
      - append: /table
        xml: '<row><c2 file="content/name.txt" length="4"/><c3><u1 file="content/town.txt"/></c3></row>'
        in: *authors
      - {add: a.siard!/content/name.txt, text: 'Ann '}
      - {add: a.siard!/content/town.txt, text: Ås}
    expect:
      - {rule: CELLS, count: 1, message: '(80) `Ann ` 4'}
      - {rule: CELLS, count: 1, message: 'HOME/TOWN VARCHAR(40) `Ås`'}
      - {rule: BLANKS, count: 1}
  - name: a row whose text is lost is not judged
    patch: [*with-files, {delete: a.siard!/content/town.txt}]
    expect: [{rule: BLANKS, outcome: not-checked}]
  - name: a damaged table hinders only the rules that look at it
    patch: [{add: a.siard!/content/schema1/table1/table1.xml, text: <table><row>}]
    expect: [{rule: BLANKS, outcome: not-checked}, {rule: CELLS, outcome: passed}]
