# Subtypes, and the types that SQL forbids although the schemas allow them.
profile: siard
files:
  a.siard!/: {from: ledger}
rules: [M_5.3-1, M_5.4-1, M_5.6-1, M_5.7-1, P_4.3-6, P_4.3-9, T_6.0-1, T_6.4-4]
cases:
  - name: a subtype with inherited attributes alone
    patch:
      - &subtype
        append: //types
        xml: >-
          <type><name>FIRM</name><category>udt</category><underType>PARTY</underType>
          <instantiable>true</instantiable><final>true</final></type>
        in: &metadata a.siard!/header/metadata.xml
      - &of-subtype {set: '//column[name = "PAYER"]/typeName', to: FIRM, in: *metadata}
      - &too-long {set: //u1, to: Havørnen AS, in: &entry a.siard!/content/schema1/table1/table1.xml}
    expect: &checked [{rule: T_6.0-1, count: 1, message: '`PAYER.NAME` in row 2'}]
  - name: its own attributes follow the inherited ones
    patch:
      - *subtype
      - *of-subtype
      - {remove: '//attribute[name = "SEAL"]', in: *metadata}
      - &own {append: '//types/type[3]', xml: '<attributes><attribute><name>SEAL</name><type>BLOB(2)</type></attribute></attributes>', in: *metadata}
      - *too-long
    expect: *checked
  - name: it repeats the inherited ones
    patch:
      - *subtype
      - *of-subtype
      - *own
      - {before: '//types/type[3]//attribute', xml: '<attribute><name>NAME</name><type>VARCHAR(8)</type></attribute>', in: *metadata}
      - *too-long
    expect: *checked
  - name: two types that are each other's supertype
    patch: [*subtype, {after: '//types/type[2]/category', xml: <underType>FIRM</underType>, in: *metadata}]
    expect: [{rule: M_5.3-1, severity: warning, count: 2, message: its own supertype}]
  - name: a distinct type as a supertype
    patch: [*subtype, {set: //underType, to: CODE, in: *metadata}]
    expect: [{rule: M_5.3-1, severity: warning, count: 1, message: has no subtypes}]
  - name: a type's name in lower case
    rules: [M_5.6-1]
    patch: [{set: '//column[name = "PAYER"]/typeName', to: party, in: *metadata}]
    expect: [{rule: M_5.6-1, message: 'did you mean `TYPES.PARTY`?'}]

  - name: more fields than attributes
    patch:
      - &fields
        append: '//column[name = "PAYER"]'
        xml: <fields><field><name>NAME</name></field><field><name>SEAL</name></field><field><name>X</name></field></fields>
        in: *metadata
    expect: [{rule: M_5.7-1, severity: warning, message: 'has 3 fields, but a value of its type has at most 2 parts'}]
  - name: more fields than an attribute has items
    rules: [M_5.7-1]
    patch:
      - *fields
      - {remove: '//field[3]', in: *metadata}
      - {append: '//attribute[2]', xml: <cardinality>1</cardinality>, in: *metadata}
      - {append: '//field[2]', xml: '<fields><field><name>1</name></field><field><name>2</name></field></fields>', in: *metadata}
    expect: [{rule: M_5.7-1, severity: warning, count: 1, message: 'PAYER.SEAL` has 2 fields'}]
  - name: the fields of an array of structures are its items
    rules: [M_5.7-1]
    patch: [*fields, {append: '//column[name = "PAYER"]', xml: <cardinality>3</cardinality>, in: *metadata}]

  - name: a scale above the precision, wherever a type is written
    rules: [M_5.3-1, M_5.4-1, M_5.6-1]
    patch: [{set: '//column[1]/type | //attribute[1]/type | //base', to: 'NUMERIC(2, 10)', in: *metadata}]
    expect:
      - {rule: M_5.3-1, severity: warning, message: &scale more digits after the point}
      - {rule: M_5.4-1, severity: warning, message: *scale}
      - {rule: M_5.6-1, severity: warning, message: *scale}
  - name: an interval whose fields run backwards
    patch: [{edit: *metadata, find: DAY TO HOUR, with: MINUTE(3) TO DAY}]
    expect: [{rule: M_5.6-1, severity: warning, message: no interval of SQL}]
  - name: an interval from months to days
    patch: [{edit: *metadata, find: DAY TO HOUR, with: MONTH TO DAY}]
    rules: [M_5.6-1]
    expect: [{rule: M_5.6-1, severity: warning, message: no interval of SQL}]
