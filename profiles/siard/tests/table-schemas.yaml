# P_4.3-2 to P_4.3-9 and section 6.1.
profile: siard
files:
  data/a.siard!/content: {from: gallery/content}
  data/a.siard!/header/metadata.xml: {from: gallery/header/metadata.xml}
  data/a.siard!/header/metadata.xsd: {from: library/header/metadata.xsd}
  data/a.siard!/header/siardversion/2.2/: ""
  data/a.siard!/content/schema0/table0/lob1/record0.bin: abc
rules: ["P_4.3-[2-9]", T_6.1-*]
cases:
  - name: each kind of type agrees, and an array's size is only a bound
    expect: [{rule: P_4.3-5, outcome: passed}]

  # Columns
  - name: the XSD lacks a column
    patch: [{remove: "//*[@name = 'c5']", in: &xsd data/a.siard!/content/schema0/table1/table1.xsd}]
    expect: [{rule: P_4.3-2, severity: error, file: *xsd, line: 6, message: "has 4 columns, but metadata.xml has 5"}]
  - name: metadata.xml lacks a column
    patch: [{remove: "//column[name = 'FRAMING']", in: &metadata data/a.siard!/header/metadata.xml}]
    expect: [{rule: P_4.3-2, severity: error}]
  - name: a column is optional and not nullable
    patch: [{set: "//*[@name = 'c1']/@minOccurs", to: "0", in: *xsd}]
    expect: [{rule: P_4.3-7, severity: error, line: 11, message: "`ART.SALE.ID` is not nullable"}]
  - name: a column without `nullable` is nullable
    patch: [{remove: //nullable, in: *metadata}]
    expect: [{rule: P_4.3-7, severity: error, message: "`ART.SALE.ID` is nullable"}]
  - name: two columns have changed places in the XSD
    patch:
      - {remove: "//*[@name = 'c1']", in: *xsd}
      - {after: "//*[@name = 'c2']", xml: '<xs:element name="c1" type="xs:integer"/>', in: *xsd}
    expect: [{rule: P_4.3-8, severity: error, message: "`c1` after `c2`"}]

  # Types
  - name: a type for another kind of value
    patch: [{set: &id "//*[@name = 'c1']/@type", to: "xs:string", in: *xsd}]
    expect:
      - rule: P_4.3-3
        severity: error
        message: "`ART.SALE.ID` is `INTEGER`, but `c1` has the type `xs:string`, expected `xs:integer`"
  - name: another type for the same kind of value
    patch: [&plain-date {set: "//*[@name = 'c2']/@type", to: "xs:date", in: *xsd}]
    expect: [{rule: P_4.3-3, severity: warning, message: "expected `dateType`"}]
  - name: version 1.0 has no special type for dates
    patch: [*plain-date, {set: /*/@version, to: "1.0", in: *metadata}]
    expect: []
  - name: a double is a float in version 2.0
    patch:
      - &double {set: "//column[name = 'ID']/type", to: DOUBLE PRECISION, in: *metadata}
      - &float {set: *id, to: "xs:float", in: *xsd}
      - {set: /*/@version, to: "2.0", in: *metadata}
    expect: []
  - name: and not later
    patch: [*double, *float]
    expect: [{rule: P_4.3-3, severity: warning, message: "expected `xs:double`"}]
  - name: an interval's fields and a time zone do not matter
    patch:
      - {set: "//column[name = 'ID']/type", to: INTERVAL DAY(3) TO SECOND(2), in: *metadata}
      - {set: "//column[name = 'DAY']/type", to: TIMESTAMP WITH TIME ZONE(3), in: *metadata}
    expect: [{rule: P_4.3-3, message: "expected `xs:duration`"}, {rule: P_4.3-3, message: "expected `dateTimeType`"}]
  - name: XML Schema has another prefix
    patch: [{edit: *xsd, find: "xs:", with: "s:"}, {edit: *xsd, find: "xmlns:xs", with: "xmlns:s"}]
    expect: []
  - name: a type is derived in place
    patch:
      - replace: "//*[@name = 'c1']"
        xml: <xs:element name="c1"><xs:simpleType><xs:restriction base="xs:integer"/></xs:simpleType></xs:element>
        in: *xsd
    expect: []
  - name: a type of another name
    patch:
      - {append: /*, xml: '<xs:simpleType name="id"><xs:restriction base="xs:integer"/></xs:simpleType>', in: *xsd}
      - {set: *id, to: id, in: *xsd}
    expect: [{rule: T_6.1-3, severity: warning, message: "the type `id`"}]
  - name: a special type is something else
    patch: [{set: "//*[@name = 'dateType']/*/@base", to: "xs:string", in: *xsd}]
    expect: [{rule: T_6.1-3, severity: error, message: "expected `xs:date`"}]
  - name: a single value has parts
    patch: [{set: *id, to: frameType, in: *xsd}]
    expect: [{rule: P_4.3-3, severity: error, message: the parts of a structured type}]
  - name: a distinct type has another kind of type than its base
    patch: [{set: //base, to: BOOLEAN, in: *metadata}]
    expect: [{rule: P_4.3-4, severity: error, message: "`ART.SALE.PAID` is `BOOLEAN`"}]
  - name: a distinct type has a kindred type
    patch: [{set: //base, to: BIGINT, in: *metadata}]
    expect: [{rule: P_4.3-4, severity: warning}]
  - name: a type from another schema
    patch:
      - {remove: "//type[name = 'PRICE']", in: *metadata}
      - {before: "//typeName[. = 'PRICE']", xml: <typeSchema>COMMON</typeSchema>, in: *metadata}
      - append: //schemas
        xml: >-
          <schema><name>COMMON</name><folder>schema1</folder>
          <types><type><name>PRICE</name><base>REAL</base></type></types></schema>
        in: *metadata
    expect: [{rule: P_4.3-4, severity: error, message: "is `REAL`"}]

  # Arrays
  - name: an item has another kind of type
    patch: [{set: &item "//*[@name = 'a2']/@type", to: "xs:integer", in: *xsd}]
    expect: [{rule: P_4.3-5, severity: error, message: "`ART.SALE.TAGS[2]`"}]
  - name: an item has a kindred type
    patch: [{set: "//*[@name = 'u2']//@type", to: "xs:hexBinary", in: *xsd}]
    expect: [{rule: P_4.3-5, severity: warning, message: "`ART.SALE.FRAMING.SKETCHES[1]`"}]
  - name: more items than the array holds
    patch: [{set: //column/cardinality, to: "1", in: *metadata}]
    expect: [{rule: P_4.3-5, severity: error, message: "at most 1"}]
  - name: metadata.xml declares an array as a single value
    patch: [{remove: //column/cardinality, in: *metadata}]
    expect: [{rule: P_4.3-5, severity: warning, message: "no `cardinality`"}]
  - name: the XSD declares an array as a single value
    patch: [{replace: "//*[@name = 'c4']", xml: '<xs:element name="c4" type="xs:string" minOccurs="0"/>', in: *xsd}]
    expect: [{rule: P_4.3-5, severity: warning, message: does not declare the items}]
  - name: a gap among the items
    patch: [{set: "//*[@name = 'a2']/@name", to: a3, in: *xsd}]
    expect: [{rule: T_6.1-4, severity: error, message: "has `a3`"}]

  # Structured types
  - name: an attribute has another kind of type
    patch: [{set: &width "//*[@name = 'u1']/@type", to: "xs:boolean", in: *xsd}]
    expect: [{rule: P_4.3-6, severity: error, message: "`ART.SALE.FRAMING.WIDTH`"}]
  - name: an attribute has a kindred type
    patch: [{set: *width, to: "xs:int", in: *xsd}]
    expect: [{rule: P_4.3-6, severity: warning}]
  - name: the XSD lacks an attribute
    patch: [{remove: "//*[@name = 'u2']", in: *xsd}]
    expect: [{rule: P_4.3-6, severity: error, message: "with 2 attributes, but `c5` declares 1"}]
  - name: the XSD admits any content
    patch: [{remove: "//*[@name = 'c5']/@type", in: *xsd}]
    expect: [{rule: P_4.3-6, severity: warning}]
  - name: a type contains itself
    patch:
      - {replace: "//attribute[name = 'WIDTH']/type", xml: <typeName>FRAME</typeName>, in: *metadata}
      - {set: *width, to: frameType, in: *xsd}
    expect: []
  - name: two attributes have changed places in the XSD
    patch:
      - {remove: "//*[@name = 'u1']", in: *xsd}
      - {after: "//*[@name = 'u2']", xml: '<xs:element name="u1" type="xs:integer"/>', in: *xsd}
    expect: [{rule: P_4.3-9, severity: error, message: "`u1` after `u2`"}]
  - name: a field is not at its attribute's position
    patch: [{remove: "//field[name = 'WIDTH']", in: *metadata}]
    expect: [{rule: P_4.3-9, severity: error, file: *metadata, message: "is field 1, but attribute 2"}]

  # The XSD as a whole
  - name: there is none
    patch: [{delete: *xsd}]
    expect: [{rule: T_6.1-1, severity: error, message: "`ART.SALE` has no XSD"}]
  - name: it is ill-formed
    patch: [{edit: *xsd, find: "</xs:schema>", with: "</schema>"}]
    expect: [{rule: T_6.1-1, severity: error, file: *xsd}]
  - name: it is no schema
    patch: [{add: *xsd, text: <table/>}]
    expect: [{rule: T_6.1-1, severity: error, message: not that of an XML schema}]
  - name: the table has another name
    patch: [{set: "//*[@name = 'table']/@name", to: sale, in: *xsd}]
    expect: [{rule: T_6.1-2, severity: error, message: "no element `table`"}]
  - name: the row has another name
    patch: [{set: "//*[@name = 'row']/@name", to: record, in: *xsd}]
    expect: [{rule: T_6.1-2, severity: error, message: "`row` alone"}]
  - name: the row and a cell are declared at the top
    patch:
      - {replace: "//*[@name = 'row']", xml: '<xs:element ref="row" minOccurs="0" maxOccurs="unbounded"/>', in: *xsd}
      - {replace: "//*[@name = 'c1']", xml: '<xs:element ref="c1"/>', in: *xsd}
      - {append: /*, xml: '<xs:element name="row" type="rowType"/><xs:element name="c1" type="xs:date"/>', in: *xsd}
    expect: [{rule: P_4.3-3, severity: error, message: "`c1` has the type `xs:date`"}]
  - name: a gap among the cells
    patch: [{set: "//*[@name = 'c5']/@name", to: c6, in: *xsd}]
    expect: [{rule: T_6.1-2, severity: error, message: "has `c6`"}]
  - name: a cell may repeat
    patch: [{set: "//*[@name = 'c3']/@maxOccurs", to: unbounded, in: *xsd}]
    expect: [{rule: T_6.1-2, severity: error, message: maxOccurs}]
  - name: a row admits anything
    patch: [{after: "//*[@name = 'c5']", xml: '<xs:any namespace="##other" minOccurs="0"/>', in: *xsd}]
    expect: [{rule: T_6.1-2, severity: error, message: not a plain sequence}]

  # An XSD that allows more than the metadata
  - name: an optional sequence around a column that is not nullable
    patch: [{set: "//*[@name = 'rowType']/*/@minOccurs", to: "0", in: *xsd}]
    expect: [{rule: P_4.3-7, severity: error, count: 1, message: in an optional group}]
  - name: a sequence of cells that repeats
    patch: [{set: "//*[@name = 'rowType']/*/@maxOccurs", to: unbounded, in: *xsd}]
    expect: [{rule: T_6.1-2, severity: error, count: 1, message: lets the cells of a row repeat}]
  - name: a nillable column that is not nullable
    patch: [{set: "//*[@name = 'c1']/@nillable", to: "true", in: *xsd}]
    expect: [{rule: P_4.3-7, severity: warning, message: nillable}]
  - name: a default value
    patch: [{set: "//*[@name = 'c1']/@default", to: "0", in: *xsd}]
    expect: [{rule: T_6.1-2, severity: warning, message: the value `0`}]
  - name: a part that repeats
    patch: [{set: "//*[@name = 'u1']/@maxOccurs", to: unbounded, in: *xsd}]
    expect: [{rule: T_6.1-4, severity: warning, message: lets `u1` repeat}]
  - name: a wildcard among the parts
    patch: [{after: "//*[@name = 'u2']", xml: '<xs:any namespace="urn:x" minOccurs="0"/>', in: *xsd}]
    expect: [{rule: T_6.1-4, severity: warning, message: any element}]
  - name: a type for dates without an upper bound
    rules: [T_6.3-1]
    patch: [&unbounded {remove: //maxExclusive, in: *xsd}]
    expect: [{rule: T_6.3-1, severity: warning, count: 1, message: '`dateType` in the XSD of `ART.SALE`'}]
  - name: with too late a bound
    rules: [T_6.3-1]
    patch: [{set: //maxExclusive/@value, to: 20000-01-01Z, in: *xsd}]
    expect: [{rule: T_6.3-1, severity: warning}]
  - name: with a pattern in its place
    rules: [T_6.3-1]
    patch: [*unbounded, {append: //restriction, xml: '<xs:pattern value="\d{4}-\d{2}-\d{2}Z?"/>', in: *xsd}]

  - name: a single bit is a truth value in version 1.0
    patch:
      - &bit {set: "//column[name = 'ID']/type", to: BIT(1), in: *metadata}
      - &boolean {set: *id, to: "xs:boolean", in: *xsd}
      - &version-1 {set: /*/@version, to: "1.0", in: *metadata}
  - name: eight bits are not
    patch: [*bit, *boolean, *version-1, {edit: *metadata, find: BIT(1), with: BIT(8)}]
    expect: [{rule: P_4.3-3, severity: error}]
