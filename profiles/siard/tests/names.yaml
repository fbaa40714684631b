# What the names in metadata.xml refer to, for the rules on it and for the keys alike.
profile: siard
files:
  a.siard!/: {from: railway}
rules: [M_5.5-1, M_5.6-1, M_5.8-1, M_5.9-1, M_5.10-1, M_5.11-1, T_6.0-1]
cases:
  - name: a table with its schema
    patch:
      - {set: &target '//foreignKey[2]/referencedTable', to: NET.PLATFORM, in: &metadata a.siard!/header/metadata.xml}
      - &orphan {set: '//row[1]/c3', to: "9", in: &stops a.siard!/content/schema1/table0/table0.xml}
    expect: &found [{rule: T_6.0-1, count: 1, message: finds no row of `NET.PLATFORM`}]
  - name: in quotation marks
    patch: [{set: *target, to: '"NET"."PLATFORM"', in: *metadata}, *orphan]
    expect: *found
  - name: the schema in the name counts, and not the one beside it
    patch:
      - {set: *target, to: 'NET."PLATFORM"', in: *metadata}
      - {set: '//foreignKey[2]/referencedSchema', to: TRAFFIC, in: *metadata}
      - *orphan
    expect: *found
  - name: a table whose own name has a dot
    patch:
      - {set: '//schema[1]//table/name', to: TRAFFIC.STOP, in: *metadata}
      - {set: *target, to: TRAFFIC.STOP, in: *metadata}
  - name: a schema whose name has a dot
    patch: [{set: '//schema[1]/name', to: N.T, in: *metadata}, {set: *target, to: '"N.T".PLATFORM', in: *metadata}]
  - name: a schema that is not there
    patch: [{set: *target, to: OLD.PLATFORM, in: *metadata}]
    expect: [{rule: M_5.9-1, severity: warning}]
  - name: a table's name in lower case
    patch: [{set: *target, to: net.platform, in: *metadata}]
    expect: [{rule: M_5.9-1, severity: warning, message: 'did you mean `NET.PLATFORM`?'}]
  - name: a misspelt column
    patch: [{set: //candidateKey/column, to: SIGNS, in: *metadata}]
    expect: [{rule: M_5.11-1, message: 'did you mean `SIGN`?'}, {rule: T_6.0-1, outcome: not-checked}]
  - name: a column's name with and without an escape
    patch: [{set: '//candidateKey/column', to: 'SIG\u004E', in: *metadata}]
  - name: two columns whose names differ only in their escapes
    patch: [{append: '//schema[1]//columns', xml: '<column><name>SIG\u004e</name><type>INT</type></column>', in: *metadata}]
    expect: [{rule: M_5.6-1, severity: error, count: 1, message: two columns}]
  - name: two tables likewise
    patch: [{set: '//table[2]/name', to: 'ST\u004FP', in: *metadata}]
    expect: [{rule: M_5.5-1, severity: error, count: 1, message: two tables}]

  - name: a candidate key that repeats a column
    patch: [{append: //candidateKey, xml: <column>SIGN</column>, in: *metadata}]
    expect: [{rule: M_5.11-1, severity: warning, message: twice}]
  - name: a foreign key between types that SQL does not compare
    patch: [{set: '//column[name = "NEXT"]/type', to: VARCHAR(9), in: *metadata}]
    expect: [{rule: M_5.10-1, severity: warning, count: 1, message: '`NEXT` of type `VARCHAR(9)` with `ID` of type `INTEGER`'}]
  - name: a foreign key to columns that are no key, with unique values
    patch: [&keyless {remove: '//schema[1]//primaryKey', in: *metadata}]
  - name: the same with a repeated value
    patch: [*keyless, &twin {append: /table, xml: '<row><c1>BY</c1><c2>1</c2></row>', in: a.siard!/content/schema0/table0/table0.xml}]
    expect: [{rule: T_6.0-1, severity: warning, count: 1, message: 'not unique: rows 1 and 5'}]
  - name: a repeated value in a key is that key's fault alone
    patch: [*twin]
    expect: [{rule: T_6.0-1, severity: error, count: 1, message: must be unique}]
  - name: a cell that holds no value is no orphan as well
    patch: [{set: '//row[1]/c2', to: '', in: *stops}, {set: '//row[2]/c3', to: three, in: *stops}]
    expect: [{rule: T_6.0-1, count: 1, message: no value of `BIGINT`}]
