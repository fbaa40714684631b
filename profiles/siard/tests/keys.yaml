# T_6.0-1 on keys. The base has the same key name in three tables and the same table name in two schemas, a composite
# key across schemas and types whose columns are in another order than the parent's, and a table that refers to itself.
profile: siard
files:
  a.siard!/: {from: railway}
rules: [T_6.0-1]
cases:
  - name: keys are compared by value, and CHAR without its padding
    expect: [{rule: T_6.0-1, outcome: passed}]

  - name: a primary key that is written in two ways
    patch: [{set: '//row[4]/c1', to: '+010', in: &stops a.siard!/content/schema1/table0/table0.xml}]
    expect:
      - rule: T_6.0-1
        severity: error
        file: *stops
        line: 5
        count: 1
        message: row 4 of `TRAFFIC.STOP` has `10` in `ID`, as row 1 has, but primary key `PK` must be unique
  - name: a composite primary key twice
    patch:
      - {set: '//row[3]/c2', to: 3, in: &platforms a.siard!/content/schema0/table0/table0.xml}
    expect: [{rule: T_6.0-1, count: 1, message: "row 4 of `NET.PLATFORM` has `('DAL', 3)` in `(STATION, TRACK)`"}]
  - name: NULL in a primary key whose column is nullable
    patch: [{remove: '//row[3]/c1', in: *platforms}]
    expect: [{rule: T_6.0-1, count: 1, message: '`(NULL, 1)` in `(STATION, TRACK)`, but primary key `PK` allows no NULL'}]
  - name: NULL in a primary key whose column is not nullable is reported once
    patch: [{remove: '//row[4]/c1', in: *stops}]
    expect: [{rule: T_6.0-1, count: 1}]
  - name: a candidate key twice, once with an escape
    patch: [{set: '//row[2]/c3', to: '\u0041', in: *platforms}]
    expect: [{rule: T_6.0-1, count: 1, message: 'has `A` in `SIGN`, as row 1 has, but candidate key `UK_SIGN`'}]
  - name: empty strings are equal, unlike NULLs
    patch: [{set: '//c3', to: '', in: *platforms}]
    expect: [{rule: T_6.0-1, count: 1, message: 'row 2 of `NET.PLATFORM` has `` in `SIGN`'}]
  - name: case and a blank at the end make another VARCHAR
    patch:
      - {append: '//row[3]', xml: '<c3>a</c3>', in: *platforms}
      - {append: '//row[4]', xml: '<c3>A </c3>', in: *platforms}
  - name: the two ways to write a backslash in version 1.0
    patch:
      - {set: /siardArchive/@version, to: '1.0', in: &metadata a.siard!/header/metadata.xml}
      - {set: '//row[1]/c3', to: '\\', in: *platforms}
      - {set: '//row[2]/c3', to: '\u005C', in: *platforms}
    expect: [{rule: T_6.0-1, count: 1, message: 'has `\` in `SIGN`'}]
  - name: names in the metadata are decoded
    patch:
      - {set: '//candidateKey/column', to: 'SIG\u004E', in: *metadata}
      - {set: '//row[2]/c3', to: A, in: *platforms}
    expect: [{rule: T_6.0-1, count: 1, message: 'in `SIGN`'}]
  - name: a key in a cell that equals one in a LOB file
    patch: [{add: &notice a.siard!/content/schema1/table1/lob1/record1.txt, text: Mind the gap}]
    expect: [{rule: T_6.0-1, count: 1, message: 'row 2 of `TRAFFIC.PLATFORM` has `Mind the gap` in `NOTICE`'}]
  - name: a key in a LOB file that is missing
    patch: [{delete: *notice}]
    expect: [{rule: T_6.0-1, outcome: not-checked}]

  - name: a reference within a table to no row
    patch: [{set: '//row[1]/c2', to: '30.5', in: *stops}]
    expect:
      - rule: T_6.0-1
        severity: error
        file: *stops
        line: 2
        count: 1
        message: >-
          row 1 of `TRAFFIC.STOP` has `30.5` in `NEXT`, but foreign key `FK_NEXT` finds no row of `TRAFFIC.STOP` with
          that in `ID`
  - name: each value of a composite reference occurs in the parent, but not in one row
    patch: [{set: '//row[2]/c3', to: 2, in: *stops}]
    expect: [{rule: T_6.0-1, count: 1, message: "has `(2, 'DAL')` in `(TRACK, STATION)`"}]
  - name: every row that refers to a lost parent counts
    patch: [{set: '//c2', to: 99, in: *stops}]
    expect: [{rule: T_6.0-1, count: 3}]
  - name: references to an empty table
    patch: [{remove: //row, in: *platforms}]
    expect: [{rule: T_6.0-1, count: 3, message: no row of `NET.PLATFORM`}]
  - name: text that refers to a number is read as one
    patch: [{set: '//column[name = "NEXT"]/type', to: VARCHAR(9), in: *metadata}]

  - name: MATCH SIMPLE passes a reference with a NULL
    patch: [&unknown-track {append: '//row[4]', xml: '<c3>9</c3>', in: *stops}]
  - name: a key without a match type is SIMPLE
    patch: [*unknown-track, {remove: //matchType, in: *metadata}]
  - name: MATCH FULL passes NULL in all columns
    patch: [&full {set: //matchType, to: FULL, in: *metadata}]
  - name: MATCH FULL fails NULL in some
    patch: [*full, &known-track {append: '//row[4]', xml: '<c3>3</c3>', in: *stops}]
    expect: [{rule: T_6.0-1, count: 1, message: '`(3, NULL)` in `(TRACK, STATION)`, but foreign key `FK_PLATFORM` is MATCH FULL'}]
  - name: MATCH PARTIAL passes values that a parent has
    patch: [&partial {set: //matchType, to: PARTIAL, in: *metadata}, *known-track]
  - name: MATCH PARTIAL fails values that none has
    patch: [*partial, *unknown-track]
    expect: [{rule: T_6.0-1, count: 1, message: '`(9, NULL)` in `(TRACK, STATION)`, but foreign key `FK_PLATFORM` finds no row'}]

  - name: a foreign key to a table that was not archived is only a warning
    patch: [{set: '//referencedTable[. = "PLATFORM"]', to: DEPOT, in: *metadata}]
    expect: [{rule: M_5.9-1, severity: warning}, {rule: T_6.0-1, outcome: passed}]
  - name: a key on an unknown column is not checked
    patch: [{set: '//candidateKey/column', to: LETTER, in: *metadata}]
    expect: [{rule: T_6.0-1, outcome: not-checked}]
  - name: a damaged parent makes no orphans
    patch: [&damage {edit: *platforms, find: '<c2>2</c2>', with: '<c2>2</c3>'}]
    expect: [{rule: T_6.0-1, outcome: not-checked}]
  - name: a missing parent makes no orphans
    patch: [{delete: *platforms}]
    expect: [{rule: T_6.0-1, outcome: not-checked}]
  - name: the keys of other tables are still checked
    patch: [*damage, {set: '//row[4]/c1', to: 10, in: *stops}]
    expect: [{rule: T_6.0-1, count: 1, message: primary key}]
