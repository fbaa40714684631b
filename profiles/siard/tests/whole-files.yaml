# Whole files of each version, and the oddities that are valid. Every requirement is judged.
profile: siard
files:
  data/a.siard!/content: {from: gallery/content}
  data/a.siard!/header/metadata.xml: {from: gallery/header/metadata.xml}
  data/a.siard!/header/metadata.xsd: {from: library/header/metadata.xsd}
  data/a.siard!/header/siardversion/2.2/: ""
  data/a.siard!/content/schema0/table0/lob1/record0.bin: abc
rules: ["[GPMTLS]_*"]
cases:
  - name: version 2.2, with no description and no primary key
    expect: []
  - name: version 2.1 has the same namespace and a folder of its own
    patch:
      - &v21 {set: /*/@version, to: "2.1", in: &metadata data/a.siard!/header/metadata.xml}
      - {move: &version data/a.siard!/header/siardversion/2.2, to: data/a.siard!/header/siardversion/2.1}
    expect: []
  - name: the attribute tells the version, not the folder
    patch: [*v21]
    expect: [{rule: P_4.2-4, severity: error, message: "expected `header/siardversion/2.1/`"}]
  - name: version 2.0 has `header/version/`
    patch:
      - &no-sale {remove: "//types | //table[name = 'SALE']", in: *metadata}
      - &no-sale-folder {delete: &sale data/a.siard!/content/schema0/table1}
      - &user {append: //users, xml: <user><name>DESK</name></user>, in: *metadata}
      - {set: /*/@version, to: "2.0", in: *metadata}
      - {edit: *metadata, find: siard/2/, with: siard/2.0/}
      - {edit: &schema data/a.siard!/header/metadata.xsd, find: siard/2/, with: siard/2.0/}
      - {move: *version, to: data/a.siard!/header/version/2.0}
    expect: []
  - name: version 1.0 has no version folder, and deflate is a warning
    patch:
      - *no-sale
      - *no-sale-folder
      - *user
      - &digestless {after: //archivalDate, xml: <messageDigest/>, in: *metadata}
      - &nullable {append: //column, xml: <nullable>true</nullable>, in: *metadata}
      - &v10 {set: /*/@version, to: "1.0", in: *metadata}
      - &namespace {edit: *metadata, find: siard/2/, with: siard/1.0/}
      - &schema-namespace {edit: *schema, find: siard/2/, with: siard/1.0/}
      - &unmarked {delete: *version}
    expect: [&deflate {rule: G_4.1-2, severity: warning}]
  - name: version 1.0 may call a table's files `table.xml` and `table.xsd`
    patch:
      - *no-sale
      - *no-sale-folder
      - *user
      - *digestless
      - *nullable
      - *v10
      - *namespace
      - *schema-namespace
      - *unmarked
      - {move: data/a.siard!/content/schema0/table0/table0.xml, to: data/a.siard!/content/schema0/table0/table.xml}
      - {move: data/a.siard!/content/schema0/table0/table0.xsd, to: data/a.siard!/content/schema0/table0/table.xsd}
    expect: [*deflate, {rule: T_6.0-2, outcome: passed}]
  - name: version 1.0 may describe a structure and hold no data
    patch:
      - *no-sale
      - *no-sale-folder
      - *user
      - *digestless
      - *nullable
      - *v10
      - *namespace
      - *schema-namespace
      - *unmarked
      - {delete: data/a.siard!/content/schema0}
      - {add: data/a.siard!/content/}
    expect: [*deflate]

  - name: folder numbers start anywhere and have gaps
    patch:
      - {set: "//table[name = 'SALE']/folder", to: table7, in: *metadata}
      - {move: data/a.siard!/content/schema0/table1/table1.xml, to: data/a.siard!/content/schema0/table7/table7.xml}
      - {move: data/a.siard!/content/schema0/table1/table1.xsd, to: data/a.siard!/content/schema0/table7/table7.xsd}
      - *no-sale-folder
    expect: []
  - name: a schema has no tables and no folder
    patch: [{append: //schemas, xml: <schema><name>EMPTY</name><folder>schema5</folder></schema>, in: *metadata}]
    expect: []
  - name: a table is empty
    patch:
      - {remove: //row, in: data/a.siard!/content/schema0/table1/table1.xml}
      - {set: "//table[name = 'SALE']/rows", to: "0", in: *metadata}
    expect: []
  - name: two schemas have a table of one name, with a constraint of one name
    patch:
      - append: //schemas
        xml: >-
          <schema><name>LOAN</name><folder>schema1</folder><tables><table><name>PICTURE</name><folder>table0</folder>
          <columns><column><name>IMAGE</name><type>BLOB</type></column>
          <column><name>CAPTION</name><type>CLOB</type></column></columns><rows>1</rows></table></tables></schema>
        in: *metadata
      - before: //rows
        xml: >-
          <checkConstraints><checkConstraint><name>C</name><condition>TRUE</condition></checkConstraint></checkConstraints>
        in: *metadata
      - {copy: data/a.siard!/content/schema0/table0, to: data/a.siard!/content/schema1/table0}
      - {delete: data/a.siard!/content/schema1/table0/lob1}
    expect: []

  # Folders against metadata.xml
  - name: a table has no folder
    rules: [P_4.3-1]
    patch: [*no-sale-folder]
    expect: [{rule: P_4.3-1, severity: error, message: "no folder `content/schema0/table1/`"}]
  - name: a table's folder is not declared
    patch: [*no-sale]
    expect: [{rule: P_4.3-1, severity: error, file: *sale}]
  - name: a schema's folder has another name
    rules: [P_4.3-1]
    patch: [{set: //schema/folder, to: schema1, in: *metadata}]
    expect: [{rule: P_4.3-1, file: *metadata}, {rule: P_4.3-1, file: data/a.siard!/content/schema0}]

  # The archive's digest. One that holds needs a file built byte by byte, so here it covers no byte at all.
  - name: the archive was zipped again
    patch:
      - &digest
        after: //archivalDate
        xml: <messageDigest><digestType>MD5</digestType><digest>d41d8cd98f00b204e9800998ecf8427e</digest></messageDigest>
        in: *metadata
    expect: [{rule: M_5.1-1, severity: error, file: *metadata, message: zipped again}]
  - name: the digest is right
    rules: [M_5.1-1]
    patch: [*digest, {delete: data/a.siard!/content}]
    expect: [{rule: M_5.1-1, outcome: passed}]
  - name: version 1.0 may have the digest of the files' bytes
    rules: [M_5.1-1]
    patch:
      - &of-files
        - {delete: data/a.siard!/content}
        - {add: data/a.siard!/content/a, text: a}
        - {add: data/a.siard!/content/b, text: bc}
        - {after: //archivalDate, xml: <messageDigest>MD5900150983CD24FB0D6963F7D28E17F72</messageDigest>, in: *metadata}
      - *v10
  - name: later versions may not
    rules: [M_5.1-1]
    patch: [*of-files, {set: /*/@version, to: "2.0", in: *metadata}]
    expect: [{rule: M_5.1-1, severity: error, message: zipped again}]
  - name: the digest is not of its type
    patch: [*digest, {set: //digestType, to: SHA-1, in: *metadata}]
    expect: [{rule: M_5.1-1, severity: error, message: is not a digest of type SHA-1}]
  - name: the digest has no type
    patch: [*digest, {remove: //digestType, in: *metadata}]
    expect: [{rule: M_5.1-1, severity: error, message: lacks digestType}]
  - name: the digest has an unknown type
    patch: [*digest, {set: //digestType, to: CRC32, in: *metadata}]
    expect: [{rule: M_5.1-1, severity: error, message: "algorithm is `CRC32`"}]

  - name: an entry that nothing refers to fails its CRC
    package: wrong-crc.siard
    rules: [G_4.1-1]
    expect: [{rule: G_4.1-1, severity: error, file: wrong-crc.siard!/content/unlisted.txt, count: 1, message: CRC}]

  # What is no SIARD file
  - name: a 7-Zip archive
    patch: [{add: data/a.siard, base64: N3q8ryccAAQ=}]
    expect: [{rule: G_4.1-1, severity: error, message: found a 7-Zip archive}]
  - name: a RAR archive
    patch: [{add: data/a.siard, base64: UmFyIRoHAQA=}]
    expect: [{rule: G_4.1-1, severity: error, message: found a RAR archive}]
  - name: everything is in an extra top folder, and is still checked
    patch:
      - {move: data/a.siard!/content, to: data/a.siard!/gallery/content}
      - {move: data/a.siard!/header, to: data/a.siard!/gallery/header}
      - {add: data/a.siard!/gallery/content/schema0/table0/lob1/record0.bin, text: abd}
    expect:
      - {rule: P_4.2-1, severity: error, message: "the extra top folder `gallery/`"}
      - {rule: T_6.4-5, severity: error, file: data/a.siard!/gallery/content/schema0/table0/table0.xml}
