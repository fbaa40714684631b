# The table files. The base numbers its folders from 1 with a gap, has a schema without tables and no keys or
# descriptions, gives each table a namespace of its own, marks one as 2.1, and has an array with a NULL gap.
profile: siard
files:
  a.siard!/: {from: ledger}
rules: [P_4.3-10, T_6.0-2, T_6.4-1, T_6.4-2, T_6.4-3, T_6.4-4]
cases:
  - name: the database as it is
    expect:
      - {rule: P_4.3-10, outcome: passed}
      - {rule: T_6.0-2, outcome: passed}
      - {rule: T_6.4-1, outcome: passed}
      - {rule: T_6.4-2, outcome: passed}
      - {rule: T_6.4-3, outcome: passed}
      - {rule: T_6.4-4, outcome: passed}
  - name: an empty table
    patch:
      - {edit: &note a.siard!/content/schema1/table3/table3.xml, find: '<t:row><t:c1>Paid in full</t:c1></t:row>', with: ''}
      - {edit: &metadata a.siard!/header/metadata.xml, find: '<rows>1<', with: '<rows>0<'}
    expect: [{rule: T_6.0-2, outcome: passed}]
  - name: comments, CDATA and character references
    patch:
      - {edit: &entry a.siard!/content/schema1/table1/table1.xml, find: '<c1>3</c1>', with: '<c1><!-- </row> -->&#51;<![CDATA[0]]></c1>'}
  - name: a row too few
    patch: [{edit: *metadata, find: '<rows>3<', with: '<rows>4<'}]
    expect: [{rule: P_4.3-10, severity: error, message: '`BOOKS.ENTRY` has 3 rows, but the metadata declare 4'}]
  - name: more rows than the XSD allows
    patch: [{edit: &xsd a.siard!/content/schema1/table1/table1.xsd, find: '"unbounded"', with: '"2"'}]
    expect:
      - {rule: P_4.3-10, count: 1, message: allows 0 to 2}
      - {rule: T_6.0-2, severity: error, count: 1, message: at most 2}
  - name: a missing table
    patch: [{delete: a.siard!/content/schema1/table3/table3.xml}]
    expect:
      - {rule: T_6.4-1, severity: error, message: '`BOOKS.NOTE` has no file'}
      - {rule: T_6.0-2, outcome: not-checked}
      - {rule: P_4.3-10, outcome: not-checked}
  - name: two tables in one folder
    patch: [{edit: *metadata, find: '<folder>table3', with: '<folder>table1'}]
    expect: [{rule: T_6.4-1, count: 1, message: that of `BOOKS.ENTRY`}]
  - name: a cut-off table, and the next is still checked
    patch:
      - {edit: *entry, find: '</table>', with: '<row><c1>'}
      - {edit: *metadata, find: '<rows>1<', with: '<rows>2<'}
    expect:
      - {rule: T_6.0-2, severity: error, count: 1, message: '`BOOKS.ENTRY` cannot be read from row 4 on'}
      - {rule: P_4.3-10, count: 1, message: '`BOOKS.NOTE`'}
      - {rule: T_6.4-2, outcome: not-checked}
  - name: a raw U+000B
    patch: [{edit: *entry, find: 'Måsen', with: "M\vsen"}]
    expect: [{rule: T_6.0-2, file: *entry, line: 4, message: 'from row 2 on: the character U+000B'}]
  - name: a value that the XSD refuses
    patch: [{edit: *entry, find: '-0.50', with: '-0,50'}]
    expect: [{rule: T_6.0-2, line: 4, count: 1, message: '`AMOUNT` in row 2 of `BOOKS.ENTRY`'}]
  - name: a required cell is absent
    patch: [{edit: *entry, find: '<c1>3</c1>', with: ''}]
    expect: [{rule: T_6.0-2, severity: error, count: 1, message: '`row` lacks `c1`'}]
  - name: a table in another namespace than its XSD
    patch: [{edit: *entry, find: 'urn:example:entry', with: 'urn:example:other'}]
    expect: [{rule: T_6.0-2, severity: error, count: 1, message: in `urn:example:other`}]
  - name: a table without its version
    patch: [{edit: *entry, find: ' version="2.1"', with: ''}]
    expect: [{rule: T_6.0-2, severity: error, count: 1, message: '`version` is missing'}]
  - name: an attribute that is not declared
    patch: [{edit: *entry, find: '<u2>', with: '<u2 digest="00">'}]
    expect: [{rule: T_6.0-2, severity: error, count: 1, message: '`digest` is not allowed'}]
  - name: dates without a zone at bounds with one
    patch: [{edit: *entry, find: '1Z</c4>', with: '1</c4>'}]
    expect: [{rule: T_6.0-2, outcome: passed}]
  - name: dates with a zone at bounds without one
    patch: [{edit: *xsd, find: '01Z"', with: '01"'}]
    expect: [{rule: T_6.0-2, outcome: passed}]
  - name: a date at the bound of year 10000
    patch: [{edit: *entry, find: '9999-12-31Z', with: '10000-01-01Z'}]
    expect: [{rule: T_6.0-2, severity: error, count: 1, message: less than `10000-01-01Z`}]
  - name: a number of any size
    patch: [{edit: *entry, find: '999.99', with: '999999999999999999999999999999999999999999999'}]
    expect: [{rule: T_6.0-2, outcome: passed}]
  - name: an XSD beyond the usual shape
    patch: [{edit: *xsd, find: 'name="c1" type="xs:integer"', with: 'name="c1" type="xs:short"'}]
    expect: [{rule: T_6.0-2, outcome: passed}]
  - name: dates without a zone under such an XSD
    patch:
      - {edit: *xsd, find: 'name="c1" type="xs:integer"', with: 'name="c1" type="xs:short"'}
      - {edit: *entry, find: '1Z</c4>', with: '1</c4>'}
    expect: [{rule: T_6.0-2, outcome: passed}]
  - name: a value that such an XSD refuses
    patch:
      - {edit: *xsd, find: 'name="c1" type="xs:integer"', with: 'name="c1" type="xs:short"'}
      - {edit: *entry, find: '<c1>3<', with: '<c1>40000<'}
    expect: [{rule: T_6.0-2, line: 5, count: 1, message: '`ID` in row 3 of `BOOKS.ENTRY`'}]
  - name: a type named in the table
    patch: [{edit: *entry, find: '<c2></c2>', with: '<c2 xsi:type="dateType"/>'}]
    expect: [{rule: T_6.0-2, severity: error, line: 4}]
  - name: an XSD that does not compile
    patch: [{edit: *xsd, find: 'type="dateType"', with: 'type="dayType"'}]
    expect: [{rule: T_6.0-2, file: *xsd, count: 1, message: dayType}]
  - name: a missing XSD
    patch: [{delete: a.siard!/content/schema1/table3/table3.xsd}]
    expect: [{rule: T_6.0-2, outcome: not-checked}]
  - name: another root element
    patch: [{edit: *note, find: 't:table', with: 't:list'}]
    expect:
      - {rule: T_6.4-2, message: is `list`}
      - {rule: T_6.0-2, severity: error, count: 1, message: the root is `list`}
  - name: a cell beyond the columns
    patch: [{edit: *entry, find: '<c1>3</c1>', with: '<c1>3</c1><c8/>'}]
    expect:
      - {rule: T_6.4-2, message: 'found `c8` at row 3'}
      - {rule: T_6.0-2, severity: error, count: 1, message: found `c8`}
  - name: a cell twice
    patch: [{edit: *entry, find: '<c1>3</c1>', with: '<c1>3</c1><c1>3</c1>'}]
    expect:
      - {rule: T_6.4-2, count: 1, message: repeated}
      - {rule: T_6.0-2, severity: error, count: 1, message: found `c1`}
  - name: text among rows and among cells
    patch: [{edit: *entry, find: '<row><c1>3', with: 'one<row>two<c1>3'}]
    expect:
      - {rule: T_6.4-2, count: 2, message: outside any cell}
      - {rule: T_6.0-2, count: 2}
  - name: an empty number
    patch: [{edit: *entry, find: '-0.50', with: ''}]
    expect:
      - {rule: T_6.4-3, severity: error, message: '`AMOUNT` in row 2 of `BOOKS.ENTRY` is empty'}
      - {rule: T_6.0-2}
  - name: NULL as xsi:nil
    patch: [{edit: *entry, find: '<c2></c2>', with: '<c2 xsi:nil="true"/>'}]
    expect:
      - {rule: T_6.4-3, severity: error, message: 'xsi:nil'}
      - {rule: T_6.0-2}
  - name: a part that the type lacks
    patch: [{edit: *entry, find: '</u2>', with: '</u2><u3/>'}]
    expect:
      - {rule: T_6.4-4, severity: error, message: '`u3`'}
      - {rule: T_6.0-2}
  - name: items out of order
    patch: [{edit: *entry, find: '</a3>', with: '</a3><a2/>'}]
    expect:
      - {rule: T_6.4-4, severity: error, message: '`a2` of `TAGS`'}
      - {rule: T_6.0-2}
  - name: a structured value written as text
    patch: [{edit: *entry, find: '<u1>Måsen</u1><u2>CAFE</u2>', with: 'Måsen'}]
    expect:
      - {rule: T_6.4-4, severity: error, message: expected parts}
      - {rule: T_6.0-2}
  - name: an array written as a single value
    patch: [{edit: *entry, find: '<a1>in</a1><a3>due</a3>', with: 'due'}]
    expect:
      - {rule: T_6.4-4, severity: warning, count: 1}
      - {rule: T_6.0-2}
  - name: an array declared as a scalar
    patch: [{edit: *metadata, find: '<cardinality>3</cardinality>', with: ''}]
    expect: [{rule: T_6.4-4, severity: warning, count: 1}]
  - name: a count of rows past 64 bits
    patch: [{set: '//table[1]/rows', to: "18446744073709551619", in: *metadata}]
    expect: [{rule: P_4.3-10, severity: error, message: the metadata declare 18446744073709551619}]
