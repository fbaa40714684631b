# Sections 5.8 to 5.13. Both tables of the base call their primary key `PK`, which is valid.
profile: siard
files:
  a.siard!/header: {from: library/header}
rules: [M_*]
cases:
  - name: a primary key without a name
    patch: [{remove: '//table[1]/primaryKey/name', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.8-1, severity: error, message: 'lacks name'}]
  - name: a primary key on an unknown column
    patch: [{set: '//table[1]/primaryKey/column', to: 'id', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.8-1, severity: error, message: 'names `id`'}]
  - name: a primary key that repeats a column
    patch: [{after: '//table[1]/primaryKey/column', xml: '<column>ID</column>', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.8-1, severity: warning, message: 'twice'}]
  - name: a foreign key without columns
    patch: [{remove: '//reference', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.9-1, severity: error, message: 'lacks reference'}]
  - name: two foreign keys of one name
    patch:
      - {after: '//foreignKey', xml: '<foreignKey><name>FK_AUTHOR</name><referencedSchema>STOCK</referencedSchema><referencedTable>BOOK</referencedTable><reference><column>ID</column><referenced>ID</referenced></reference></foreignKey>', in: a.siard!/header/metadata.xml}
    expect: [{rule: M_5.9-1, severity: warning, message: 'two foreign keys'}]
  - name: a foreign key to a table that was not archived
    patch: [{set: '//referencedTable', to: 'EDITOR', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.9-1, severity: warning, message: '`STOCK.EDITOR`'}]
  - name: a foreign key to a table of another schema that was not archived
    patch: [{set: '//referencedSchema', to: 'COMMON', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.9-1, severity: warning, message: '`COMMON.AUTHOR`'}]
  - name: a foreign key that qualifies and quotes its table
    patch: [{set: '//referencedTable', to: 'STOCK."AUTHOR"', in: a.siard!/header/metadata.xml}]
    expect: []
  - name: an unknown match type
    patch: [{set: '//matchType', to: 'ANY', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.9-1, severity: error, message: '`ANY`'}]
  - name: an unknown action
    patch: [{set: '//deleteAction', to: 'IGNORE', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.9-1, severity: error, message: '`IGNORE`'}]
  - name: half a reference
    patch: [{remove: '//referenced', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.10-1, severity: error, message: 'lacks referenced'}]
  - name: a reference from an unknown column
    patch: [{set: '//reference/column', to: 'WRITER', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.10-1, severity: error, message: 'names `WRITER`'}]
  - name: a reference to a column of the wrong table
    patch: [{set: '//referenced', to: 'AUTHOR_ID', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.10-1, severity: error, message: 'no column of `AUTHOR`'}]
  - name: a candidate key without columns
    patch: [{remove: '//candidateKey/column', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.11-1, severity: error, message: 'lacks column'}]
  - name: two candidate keys of one name
    patch:
      - {after: '//candidateKey', xml: '<candidateKey><name>UK_NAME</name><column>ID</column></candidateKey>', in: a.siard!/header/metadata.xml}
    expect: [{rule: M_5.11-1, severity: warning, message: 'two candidate keys'}]
  - name: a candidate key on an unknown column
    patch: [{set: '//candidateKey/column', to: 'NAME', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.11-1, severity: error, message: 'names `NAME`'}]
  - name: names are compared without their escapes
    patch: [{set: '//candidateKey/column', to: 'FULL\u0020NAME', in: a.siard!/header/metadata.xml}]
    expect: []
  - name: a check constraint without a condition
    patch: [{remove: '//condition', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.12-1, severity: error, message: 'lacks condition'}]
  - name: a trigger without an event
    patch: [{remove: '//triggerEvent', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.13-1, severity: error, message: 'lacks triggerEvent'}]
  - name: a trigger at an unknown time
    patch: [{set: '//actionTime', to: 'DURING', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.13-1, severity: error, message: '`DURING`'}]
  - name: two triggers of one name
    patch:
      - append: //triggers
        xml: >-
          <trigger><name>LOG</name><actionTime>AFTER</actionTime><triggerEvent>INSERT</triggerEvent>
          <triggeredAction>CALL ADD()</triggeredAction></trigger>
        in: a.siard!/header/metadata.xml
    expect: [{rule: M_5.13-1, severity: warning, message: two triggers}]
  - name: two check constraints of one name
    patch:
      - append: //checkConstraints
        xml: <checkConstraint><name>POSITIVE</name><condition>AUTHOR_ID > 0</condition></checkConstraint>
        in: a.siard!/header/metadata.xml
    expect: [{rule: M_5.12-1, severity: warning, message: two check constraints}]
