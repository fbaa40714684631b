# Two copies of one database. Each case changes the second.
profile: siard-preservation
files:
  rep1/a.siard!/: {from: museum}
  rep2/b.siard!/: {from: museum}
rules: [PRES_4.1]
cases:
  - name: two equal representations
    expect: &passed [{rule: PRES_4.1, outcome: passed}]

  - name: rows in another order
    patch:
      - {remove: '//row[1]', in: &visits rep2/b.siard!/content/schema0/table1/table1.xml}
      - {append: /table, xml: '<row><c1>1</c1><c2>2020-01-01Z</c2><c3>5.00</c3></row>', in: *visits}
    expect: *passed
  - name: columns in another order
    patch:
      - {remove: '//table[2]/columns/column[1]', in: &metadata rep2/b.siard!/header/metadata.xml}
      - {append: '//table[2]/columns', xml: '<column><name>Exhibit</name><type>INT</type></column>', in: *metadata}
      - {set: //reference/column, to: Exhibit, in: *metadata}
      - add: *visits
        text: >-
          <table><row><c1>2020-01-01</c1><c2>5</c2><c4>1</c4></row><row><c1>2020-01-01</c1><c2>5</c2><c4>1</c4></row>
          <row><c1>2020-01-02</c1><c2>7.5</c2><c4>2</c4></row><row><c1>2020-01-03</c1><c3>007</c3><c4>2</c4></row></table>
    expect: *passed
  - name: names as another system has them
    patch:
      - {set: //dbname, to: MUSEUM, in: *metadata}
      - {set: //schema/name | //referencedSchema, to: dbo, in: *metadata}
      - {set: '//table[2]/name', to: visit, in: *metadata}
      - {set: '//column/name[. = "DAY"]', to: DAY0, in: *metadata}
    expect: *passed
  - name: version 1.0, with its quotation marks and escapes
    patch:
      - {set: /siardArchive/@version, to: '1.0', in: *metadata}
      - {set: '//table[1]/name', to: '"EXHIBIT"', in: *metadata}
      - {edit: &exhibits rep2/b.siard!/content/schema0/table0/table0.xml, find: '\u005C', with: '\\'}
    expect: *passed
  - name: comparable types
    patch:
      - {set: '//column[name = "ID"]/type', to: 'DECIMAL(9,1)', in: *metadata}
      - {set: '//row[1]/c1', to: '1.0', in: *exhibits}
      - {set: '//column[name = "ROOM"]/type', to: VARCHAR(9), in: *metadata}
      - {set: '//row[2]/c2', to: B2, in: *exhibits}
      - {set: '//column[name = "SIZES"]/type', to: DOUBLE PRECISION, in: *metadata}
      - {set: //a1, to: '0.10000000149011612', in: *exhibits}
      - {set: '//column[name = "PHOTO"]/type', to: VARBINARY(9), in: *metadata}
      - {set: //c4, to: 4a4b, in: *exhibits}
      - {set: '//column[name = "DAY"]/type', to: TIMESTAMP, in: *metadata}
      - {edit: *visits, find: Z<, with: 'T00:00:00.000Z<'}
    expect: *passed
  - name: LOBs in files of the archive
    patch: &internal
      - {replace: '//row[1]/c3', xml: '<c3 file="content/schema0/table0/lob3/record0.txt"/>', in: *exhibits}
      - {add: rep2/b.siard!/content/schema0/table0/lob3/record0.txt, text: 'Loom, 1850'}
      - {replace: //c4, xml: '<c4 file="content/schema0/table0/lob4/record0.bin"/>', in: *exhibits}
      - {add: &photo rep2/b.siard!/content/schema0/table0/lob4/record0.bin, text: JK}
    expect: *passed
  - name: a LOB outside the archive, in parts
    patch:
      - {after: '//column/name[. = "PHOTO"]', xml: <lobFolder>../photos/</lobFolder>, in: *metadata}
      - {replace: //c4, xml: '<c4 file="record0.bin"/>', in: *exhibits}
      - {add: rep2/photos/record0.bin_part001, text: J}
      - {add: rep2/photos/record0.bin_part002, text: K}
    expect: *passed

  - name: a changed value
    patch: [&changed {set: '//row[3]/c3', to: '7.51', in: *visits}]
    expect:
      - rule: PRES_4.1
        severity: error
        file: *visits
        line: 4
        count: 1
        message: >-
          table `HOUSE.VISIT` differs from that in `rep1/a.siard`, with 1 row only here (first: row 3) and 1 row only
          there (first: row 3)
  - name: each table that differs is named
    patch: [*changed, {remove: //row, in: *exhibits}]
    expect:
      - {rule: PRES_4.1, count: 1, message: '`HOUSE.EXHIBIT` differs from that in `rep1/a.siard`, with 0 rows only here and 2 rows'}
      - {rule: PRES_4.1, count: 1, message: '`HOUSE.VISIT`'}
  - name: the same rows and as many, but another one is repeated
    patch: [{replace: '//row[1]', xml: '<row><c1>2</c1><c2>2020-01-02Z</c2><c3>7.50</c3></row>', in: *visits}]
    expect: &differs [{rule: PRES_4.1, count: 1, message: 1 row only here}]
  - name: values that have changed rows
    patch: [{set: '//row[1]/c3', to: '7.50', in: *visits}, {set: '//row[3]/c3', to: '5.00', in: *visits}]
    expect: [{rule: PRES_4.1, count: 1, message: 2 rows only here}]
  - name: NULL for an empty string
    patch: [{remove: '//row[2]/c3', in: *exhibits}]
    expect: *differs
  - name: a VARCHAR that has gained a blank
    patch: [{set: //c4, to: '007 ', in: *visits}]
    expect: *differs
  - name: a text that has become a number
    patch: [{set: '//column[name = "TICKET"]/type', to: INTEGER, in: *metadata}]
    expect: *differs
  - name: an array whose gap has moved
    patch: [{edit: *exhibits, find: a3>, with: a2>}]
    expect: *differs
  - name: a double with more digits than the single had
    patch:
      - {set: '//column[name = "SIZES"]/type', to: DOUBLE PRECISION, in: *metadata}
      - {set: //a1, to: '0.1000000001', in: *exhibits}
    expect: *differs
  - name: a LOB file with other bytes
    patch: [*internal, {add: *photo, text: JL}]
    expect: *differs
  - name: a missing table
    patch: [{remove: '//table[2]', in: *metadata}]
    expect: [{rule: PRES_4.1, count: 1, file: *metadata, message: table `HOUSE.VISIT` of `rep1/a.siard` is missing}]
  - name: a missing table whose name differs from another only in case
    patch:
      - {set: '//table[2]/name', to: exhibit, in: rep1/a.siard!/header/metadata.xml}
      - {remove: '//table[2]', in: *metadata}
    expect: [{rule: PRES_4.1, count: 1, message: table `HOUSE.exhibit` of `rep1/a.siard` is missing}]
  - name: a table too many
    patch: [{remove: '//table[2]', in: rep1/a.siard!/header/metadata.xml}]
    expect: [{rule: PRES_4.1, count: 1, file: *metadata, message: table `HOUSE.VISIT` is not in `rep1/a.siard`}]
  - name: a table that has moved to another schema
    patch:
      - {remove: '//table[2]', in: *metadata}
      - append: //schemas
        xml: <schema><name>SHOP</name><folder>schema0</folder><tables><table><name>VISIT</name></table></tables></schema>
        in: *metadata
    expect: [{rule: PRES_4.1, message: '`HOUSE.VISIT` of'}, {rule: PRES_4.1, message: '`SHOP.VISIT` is not in'}]
  - name: a missing column
    patch: [{remove: '//column[name = "TICKET"]', in: *metadata}]
    expect: [{rule: PRES_4.1, count: 1, message: 'has 3 columns, but 4 in'}]
  - name: a third representation is compared too
    patch: [{copy: rep1/a.siard, to: rep1/copy.siard}, *changed]
    expect: [{rule: PRES_4.1, count: 1, file: *visits}]

  - name: another database is not compared
    patch: [*changed, {set: //dbname, to: gallery, in: *metadata}]
    expect: [{rule: PRES_4.1, outcome: not-applicable}]
  - name: a damaged table neither passes nor differs
    patch: [{edit: *visits, find: '</table>', with: ''}]
    expect: &unchecked [{rule: PRES_4.1, outcome: not-checked}]
  - name: nor does one whose LOB is missing
    patch: [*internal, {delete: *photo}]
    expect: *unchecked
  - name: nor a file that cannot be read
    patch: [{add: rep2/b.siard, text: no archive}]
    expect: *unchecked

  - name: a key that the second lacks
    patch: [{remove: //foreignKeys, in: *metadata}]
    expect: [{rule: PRES_4.1, severity: warning, count: 1, message: lacks the `foreignKey` on EXHIBIT}]
  - name: a key on other columns
    patch: [{set: //primaryKey/column, to: ROOM, in: *metadata}]
    expect:
      - {rule: PRES_4.1, severity: warning, count: 1, message: has a `primaryKey` on ROOM}
      - {rule: PRES_4.1, severity: warning, count: 1, message: lacks the `primaryKey` on ID}
  - name: a foreign key to another table
    patch: [{set: //referencedTable, to: VISIT, in: *metadata}]
    expect: [{rule: PRES_4.1, severity: warning, count: 2}]
  - name: keys under other names
    patch: [{set: '//primaryKey/name | //foreignKey/name', to: SYS_C01, in: *metadata}]
    expect: *passed
