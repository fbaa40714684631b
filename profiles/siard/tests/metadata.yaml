# Sections 5.0 to 5.7. The base has no tables' files, so only the metadata rules are judged.
profile: siard
files:
  a.siard!/header: {from: library/header}
rules: [M_*]
cases:
  - name: a complete description
    expect: []
  - name: version 2.1 has the same namespace
    patch: [{set: '/*/@version', to: '2.1', in: a.siard!/header/metadata.xml}]
    expect: []

  # M_5.0-1
  - name: ill-formed XML
    patch: [{edit: a.siard!/header/metadata.xml, find: '</dbname>', with: '</name>'}]
    expect: [{rule: M_5.0-1, severity: error, message: 'dbname', file: a.siard!/header/metadata.xml, line: 4}]
  - name: the carried schema is applied
    patch: [{set: '/*/@edition', to: '2', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.0-1, severity: error, message: 'edition', count: 2}]
  - name: another root element
    patch:
      - {edit: a.siard!/header/metadata.xml, find: '<siardArchive ', with: '<archive '}
      - {edit: a.siard!/header/metadata.xml, find: '</siardArchive>', with: '</archive>'}
    expect: [{rule: M_5.0-1, severity: error, message: 'the root element is `archive`'}]
  - name: an unknown version
    patch: [{set: '/*/@version', to: '3.0', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.0-1, severity: error, message: 'the version is `3.0`'}]
  - name: the namespace of another version
    patch:
      - {edit: a.siard!/header/metadata.xml, find: 'siard/2/', with: 'siard/2.0/'}
      - {edit: a.siard!/header/metadata.xsd, find: siard/2/, with: siard/2.0/}
    expect: [{rule: M_5.0-1, severity: error, message: 'the namespace is'}]
  - name: an empty list
    patch: [{remove: '//trigger', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.0-1, severity: error, message: '`triggers` has no `trigger`'}]
  - name: an empty list of users
    patch: [{remove: '//user', in: a.siard!/header/metadata.xml}]
    expect: []
  - name: an unknown element
    patch: [{after: '//dbname', xml: '<owner/>', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.0-1, severity: error, message: 'no element `owner` in `siardArchive`'}]
  - name: an element in another namespace
    patch: [{after: '//dbname', xml: '<description xmlns="urn:x"/>', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.0-1, severity: error, message: 'no element `description`'}]
  - name: an element inside text
    patch: [{append: '//dbname', xml: '<b/>', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.0-1, severity: error, message: 'no element `b` in `dbname`'}]
  - name: elements out of order
    patch: [{after: '//archivalDate', xml: '<archiver/>', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.0-1, severity: error, message: '`archiver` stands after `archivalDate`'}]
  - name: a repeated element
    patch: [{after: '//dbname', xml: '<dbname>b</dbname>', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.0-1, severity: error, message: 'more than one `dbname`'}]
  - name: without a schema the structure is still checked
    patch:
      - {delete: a.siard!/header/metadata.xsd}
      - {after: '//dbname', xml: '<owner/>', in: a.siard!/header/metadata.xml}
    expect: [{rule: M_5.0-1, severity: error, message: 'no element `owner`'}]

  # M_5.1-1
  - name: no owner
    patch: [{remove: '//dataOwner', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.1-1, severity: error, message: 'lacks dataOwner'}]
  - name: a blank name
    patch: [{set: '//dbname', to: ' ', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.1-1, severity: error, message: '`dbname` is blank'}]
  - name: no such day
    patch: [{set: '//archivalDate', to: '2023-02-29', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.1-1, severity: error, message: '`2023-02-29`'}]
  - name: a date without Z
    patch: [{set: '//archivalDate', to: '2024-02-29', in: a.siard!/header/metadata.xml}]
    expect: []

  # M_5.2-1
  - name: a schema without a folder
    patch: [{remove: '//schema[1]/folder', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.2-1, severity: error, message: 'lacks folder'}]
  - name: a schema with an empty name
    patch:
      - {after: '//schema[2]', xml: '<schema><name/><folder>schema7</folder></schema>', in: a.siard!/header/metadata.xml}
    expect: [{rule: M_5.2-1, severity: warning, message: 'empty name'}]
  - name: a schema folder that starts with a digit
    patch: [{set: '//schema[1]/folder', to: '0', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.2-1, severity: error, message: 'the folder `0`'}]
  - name: two schemas in one folder
    patch: [{set: '//schema[1]/folder', to: 'schema1', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.2-1, severity: error, message: 'two schemas have the folder'}]

  # M_5.3-1
  - name: a type that is not said to be final
    patch: [{remove: '//types/type[1]/final', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.3-1, severity: error, message: 'lacks final'}]
  - name: two types of one name
    patch: [{set: '//types/type[3]/name', to: 'ISBN', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.3-1, severity: error, message: 'two types named `ISBN`'}]
  - name: a category of version 2.0
    patch: [{set: '//types/type[2]/category', to: 'row', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.3-1, severity: error, message: 'category `row`'}]
  - name: a flag that is no boolean
    patch: [{set: '//types/type[1]/final', to: 'yes', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.3-1, severity: error, message: '`final` is `yes`'}]
  - name: a distinct type without a base
    patch: [{remove: '//base', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.3-1, severity: error, message: 'has no `base`'}]
  - name: a base that is no SQL type
    patch: [{set: '//base', to: 'TEXT', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.3-1, severity: error, message: 'the base `TEXT`'}]
  - name: an undeclared supertype
    patch: [{set: '//underType', to: 'SPOT', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.3-1, severity: error, message: '`COMMON.SPOT`'}]

  # M_5.4-1
  - name: an attribute without a name
    patch: [{remove: '//attribute[1]/name', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.4-1, severity: error, message: 'lacks name'}]
  - name: two attributes of one name
    patch: [{set: '//attribute[2]/name', to: 'TOWN', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.4-1, severity: error, message: 'two attributes named `TOWN`'}]
  - name: an attribute's nullable is no boolean
    patch: [{set: '//attribute/nullable', to: 'Y', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.4-1, severity: error, message: '`nullable` is `Y`'}]
  - name: an attribute's cardinality is no number
    patch: [{set: '//attribute/cardinality', to: 'many', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.4-1, severity: error, message: '`many`'}]
  - name: an attribute without a type
    patch: [{remove: '//attribute/type', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.4-1, severity: error, message: 'needs either'}]
  - name: an attribute of a proprietary type
    patch: [{set: '//attribute/type', to: 'VARCHAR2(40)', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.4-1, severity: error, message: '`VARCHAR2(40)`'}]
  - name: an attribute of an undeclared type
    patch: [{set: '//attribute/typeName', to: 'ISSN', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.4-1, severity: error, message: '`COMMON.ISSN`'}]

  # M_5.5-1
  - name: a table without a row count
    patch: [{remove: '//table[2]/rows', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.5-1, severity: error, message: '`STOCK.BOOK` lacks rows'}]
  - name: a table with an empty name
    patch: [{set: '//table[2]/name', to: '', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.5-1, severity: error, message: 'empty name'}]
  - name: a table folder that climbs
    patch: [{set: '//table[2]/folder', to: '../x', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.5-1, severity: error, message: 'the folder `../x`'}]
  - name: a negative row count
    patch: [{set: '//table[2]/rows', to: '-1', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.5-1, severity: error, message: '`-1`'}]
  - name: two tables of one name
    patch: [{set: '//table[2]/name', to: 'AUTHOR', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.5-1, severity: error, message: 'have the name `AUTHOR`'}]
  - name: one table name in two schemas, with no description and no primary key
    patch:
      - {after: '//types', xml: '<tables><table><name>BOOK</name><folder>table1</folder><columns><column><name>A</name><type>INT</type></column></columns><rows>0</rows></table></tables>', in: a.siard!/header/metadata.xml}
    expect: []

  # M_5.6-1
  - name: a column without a name
    patch: [{remove: '//table[1]/columns/column[3]/name', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.6-1, severity: error, message: 'lacks name'}]
  - name: a column with an empty name
    patch: [{set: '//table[1]/columns/column[3]/name', to: '', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.6-1, severity: error, message: 'empty name'}]
  - name: a column's nullable is no boolean
    patch: [{set: '//table[1]/columns/column[1]/nullable', to: 'no', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.6-1, severity: error, message: '`nullable` is `no`'}]
  - name: a column's cardinality is negative
    patch: [{set: '//column/cardinality', to: '-2', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.6-1, severity: error, message: '`-2`'}]
  - name: a column without a type
    patch: [{remove: '//table[1]/columns/column[1]/type', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.6-1, severity: error, message: 'needs either'}]
  - name: a column with two types
    patch:
      - {after: '//table[1]/columns/column[1]/type', xml: '<typeName>ISBN</typeName>', in: a.siard!/header/metadata.xml}
    expect:
      - {rule: M_5.6-1, severity: error, message: 'needs either'}
      - {rule: M_5.6-1, severity: error, message: '`STOCK.ISBN`'}
  - name: a column of a proprietary type
    patch: [{set: '//table[1]/columns/column[1]/type', to: 'TINYINT', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.6-1, severity: error, message: '`STOCK.AUTHOR.ID` has the type `TINYINT`'}]
  - name: DATALINK in version 2.2
    patch: [{set: '//table[1]/columns/column[2]/type', to: 'DATALINK', in: a.siard!/header/metadata.xml}]
    expect: []
  - name: DATALINK in version 2.1
    patch:
      - {set: '//table[1]/columns/column[2]/type', to: 'DATALINK', in: a.siard!/header/metadata.xml}
      - {set: '/*/@version', to: '2.1', in: a.siard!/header/metadata.xml}
    expect: [{rule: M_5.6-1, severity: error, message: 'SIARD 2.1'}]
  - name: two columns of one name
    patch: [{set: '//table[1]/columns/column[3]/name', to: 'ID', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.6-1, severity: error, message: 'two columns named `ID`'}]
  - name: a type is sought in the schema of its column
    patch: [{remove: '//table[1]/columns/column[3]/typeSchema', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.6-1, severity: error, message: '`STOCK.PLACE`'}]

  # M_5.7-1
  - name: a field without a name
    patch: [{remove: '//field[1]/name', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.7-1, severity: error, message: 'lacks name'}]
  - name: two fields of one name
    patch: [{set: '//field[2]/name', to: 'TOWN', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.7-1, severity: error, message: 'two fields named `TOWN`'}]
