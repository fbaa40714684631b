# What a cell says of its LOB: length, digest and URI. Where the file is looked for is in lob-locations.yaml.
profile: siard
files:
  data/a.siard!/content: {from: gallery/content}
  data/a.siard!/header/metadata.xml: {from: gallery/header/metadata.xml}
  data/a.siard!/header/metadata.xsd: {from: library/header/metadata.xsd}
  data/a.siard!/header/siardversion/2.2/: ""
  data/a.siard!/content/schema0/table0/lob1/record0.bin: abc
rules: [G_3.4-*, T_6.2-1, T_6.4-5]
cases:
  - name: the database as it is breaks no rule
    rules: ["[GPMTLS]_*"]
    expect: [{rule: T_6.4-5, outcome: passed}]

  # Presence
  - name: the file is missing
    patch: [{delete: &lob data/a.siard!/content/schema0/table0/lob1/record0.bin}]
    expect:
      - rule: T_6.4-5
        severity: error
        file: &table data/a.siard!/content/schema0/table0/table0.xml
        line: 4
        message: >-
          of `ART.PICTURE.IMAGE` in row 1 is missing; tried `data/a.siard!/content/schema0/table0/lob1/record0.bin`,
  - name: a LOB in an array in a structured type is missing
    patch:
      - append: //c5
        xml: <u2><a1 file="x.bin" length="0" digestType="MD5" digest="d41d8cd98f00b204e9800998ecf8427e"/></u2>
        in: data/a.siard!/content/schema0/table1/table1.xml
    expect: [{rule: T_6.4-5, severity: error, message: "`ART.SALE.FRAMING` (u2/a1) in row 1 is missing"}]
  - name: an empty LOB, in a file and inline
    patch:
      - {add: *lob, text: ""}
      - {set: //c1/@length, to: "0", in: *table}
      - {set: //c1/@digest, to: d41d8cd98f00b204e9800998ecf8427e, in: *table}
      - {replace: //c2, xml: '<c2 length="0"/>', in: *table}
    expect: []
  - name: no cell refers to a file
    patch: [{add: &stray data/a.siard!/content/schema0/table0/lob1/record1.bin}]
    expect: [{rule: T_6.4-5, severity: warning, file: *stray, message: no cell refers}]
  - name: a table that is cut off may refer to any file
    patch: [{add: *table, text: "<table><row>"}]
    expect: [{rule: T_6.4-5, outcome: not-checked}]
  - name: an empty LOB folder
    patch: [{add: data/a.siard!/content/schema0/table0/lob2/}]
    expect: [{rule: T_6.4-5, severity: warning, message: the LOB folder is empty}]
  - name: both a value and a file
    patch: [{set: //c1, to: "616263", in: *table}]
    expect: [{rule: T_6.2-1, severity: error, message: both a value and the file}]

  # Length
  - name: another length
    patch: [{set: //c1/@length, to: "4", in: *table}]
    expect: [{rule: T_6.4-5, severity: error, message: "record0.bin` has 3 bytes"}]
  - name: a length that is no number
    patch: [{set: //c1/@length, to: "-3", in: *table}]
    expect: [{rule: T_6.4-5, severity: error, message: "has the length `-3`"}]
  - name: no length
    patch: [{remove: //c1/@length, in: *table}]
    expect: [{rule: T_6.2-1, severity: error, message: "no `length`"}]
  - name: no length in version 2.0
    patch:
      - {remove: //c1/@length, in: *table}
      - {set: /*/@version, to: "2.0", in: &metadata data/a.siard!/header/metadata.xml}
    expect: [{rule: T_6.2-1, severity: warning, message: "no `length`"}]
  - name: a CLOB's length in characters
    patch:
      - &text {add: &clob data/a.siard!/content/schema0/table0/lob2/record0.txt, text: Ä 𝄞}
      - &caption
        replace: //c2
        xml: <c2 file="lob2/record0.txt" length="3" digestType="MD5" digest="4b67ceb752f773ee05667f579c0f7f61"/>
        in: *table
    expect: []
  - name: a CLOB's length in UTF-16 units, as SIARD Suite counts
    patch: [*text, *caption, {set: //c2/@length, to: "4", in: *table}]
    expect: []
  - name: a CLOB's length in bytes, as DBPTK counts
    patch: [*text, *caption, {set: //c2/@length, to: "7", in: *table}]
    expect: []
  - name: a CLOB's length in bytes, where the archive takes only UTF-16 units besides characters
    params: {siard-length-units: utf-16}
    patch: [*text, *caption, {set: //c2/@length, to: "7", in: *table}]
    expect: [{rule: T_6.4-5, severity: error, count: 1, message: counts bytes}]
  - name: a CLOB's length in none of them
    patch: [*text, *caption, {set: //c2/@length, to: "5", in: *table}]
    expect: [{rule: T_6.4-5, severity: error, message: has 3 characters in 7 bytes}]
  - name: a BLOB's length is in bytes alone
    patch: [{add: *lob, text: Ä 𝄞}, {set: //c1/@digest, to: 4b67ceb752f773ee05667f579c0f7f61, in: *table}]
    expect: [{rule: T_6.4-5, severity: error, message: has 7 bytes}]
  - name: a CLOB in Latin-1
    patch: [*caption, {add: *clob, base64: S+Rz}, {set: //c2/@digest, to: 2d486c568aee45c96c5fff678880ee50, in: *table}]
    expect: [{rule: T_6.4-5, severity: warning, message: neither UTF-8 nor UTF-16}]
  - name: a CLOB's file is longer than its type
    patch: [*text, *caption, {edit: *metadata, find: CLOB, with: CLOB(2)}]
    expect: [{rule: T_6.0-1, severity: error, message: "has 3 characters in 7 bytes, too long for `CLOB(2)`"}]
  - name: a CLOB's file fills its type
    rules: [T_6.0-1]
    patch: [*text, *caption, {edit: *metadata, find: CLOB, with: CLOB(3)}]
    expect: []
  - name: a BLOB's file is longer than its type
    patch: [{set: "//column[name = 'IMAGE']/type", to: BLOB(2), in: *metadata}]
    expect: [{rule: T_6.0-1, severity: error, message: "has 3 bytes, too long for `BLOB(2)`"}]
  - name: an inline LOB has the length and digest of its value
    patch:
      - {delete: *lob}
      - {remove: //c1/@file, in: *table}
      - {set: //c1, to: "616263", in: *table}
      - {replace: //c2, xml: '<c2 length="3" digestType="MD5" digest="4b67ceb752f773ee05667f579c0f7f61">Ä\u0020𝄞</c2>', in: *table}
    expect: []
  - name: a cell has lost its file
    patch: [{delete: *lob}, {remove: //c1/@file, in: *table}]
    expect:
      - {rule: T_6.4-5, severity: error, message: "has the length `3`, but its value has 0 bytes"}
      - {rule: T_6.4-5, severity: error, message: "but its value has `d41d8cd9"}

  # Digest
  - name: another content
    patch: [{add: *lob, text: abd}]
    expect: [{rule: T_6.4-5, severity: error, message: "record0.bin` has `4911e516e5aa21d327512e0c8b197616`"}]
  - name: a digest in upper case
    patch: [{set: //c1/@digest, to: 900150983CD24FB0D6963F7D28E17F72, in: *table}]
    expect: []
  - name: a digest in base64
    patch: [{set: //c1/@digestType, to: SHA-1, in: *table}, {set: //c1/@digest, to: qZk+NkcGgWq6PiVxeFDCbJzQ2J0=, in: *table}]
    expect: []
  - name: an old digest, after the name of its algorithm
    patch:
      - &no-digest {remove: //c1/@digest | //c1/@digestType, in: *table}
      - {set: //c1/@messageDigest, to: MD5900150983CD24FB0D6963F7D28E17F72, in: *table}
      - &version-2-0 {set: /*/@version, to: "2.0", in: *metadata}
    expect: []
  - name: an old digest of another content
    patch: [*no-digest, {set: //c1/@messageDigest, to: MD5000150983CD24FB0D6963F7D28E17F72, in: *table}, *version-2-0]
    expect: [{rule: T_6.4-5, severity: error, message: has the digest}]
  - name: no digest
    patch: [*no-digest]
    expect: [{rule: T_6.4-5, severity: warning, message: has no digest}]
  - name: no digest in version 1.0
    patch: [*no-digest, {set: /*/@version, to: "1.0", in: *metadata}]
    expect: []
  - name: a digest without its type is still verified
    patch: [{remove: //c1/@digestType, in: *table}, {add: *lob, text: abd}]
    expect:
      - {rule: T_6.2-1, severity: warning, message: "no `digestType`"}
      - {rule: T_6.4-5, severity: error, message: has the digest}
  - name: a digest that is not of its type
    patch: [{set: //c1/@digestType, to: SHA-256, in: *table}]
    expect: [{rule: T_6.4-5, severity: error, message: no SHA-256 digest}]
  - name: an unknown type of digest
    patch: [{set: //c1/@digestType, to: MD4, in: *table}]
    expect:
      - {rule: T_6.2-1, severity: error, message: "of type `MD4`"}
      - {rule: T_6.4-5, severity: warning, message: was not verified}

  # URIs
  - name: an encoded name
    patch:
      - &rename {move: *lob, to: data/a.siard!/content/schema0/table0/lob1/a ä.bin}
      - {set: //c1/@file, to: lob1/a%20%C3%A4.bin, in: *table}
    expect: []
  - name: a name that is not encoded
    patch: [*rename, {set: //c1/@file, to: lob1/a ä.bin, in: *table}]
    expect: [{rule: G_3.4-2, severity: warning}]
  - name: a file on the web
    patch: [{delete: *lob}, {set: //c1/@file, to: "https://store.example/a.bin", in: *table}]
    expect:
      - {rule: G_3.4-1, severity: error, message: "expected a relative or `file:` URI"}
      - {rule: T_6.2-1, severity: warning, message: absolute}
      - {rule: T_6.4-5, severity: error, message: "`//store.example/a.bin` (outside, not opened)"}
  - name: a folder on the web
    patch: [{after: //dataOriginTimespan, xml: "<lobFolder>https://store.example/</lobFolder>", in: *metadata}]
    expect: [{rule: G_3.4-1, severity: error, file: *metadata}]
  - name: a folder with a backslash and a space
    patch: [{after: //dataOriginTimespan, xml: '<lobFolder>..\my lobs</lobFolder>', in: *metadata}]
    expect: [{rule: G_3.4-1, severity: warning}, {rule: G_3.4-2, severity: warning}]

  # Attributes
  - name: the digest of version 2.0 in a later file
    patch:
      - {replace: //c1, xml: '<c1 file="content/schema0/table0/lob1/record0.bin" length="3" messageDigest="MD5900150983cd24fb0d6963f7d28e17f72"/>', in: *table}
    expect: [{rule: T_6.2-1, severity: warning, message: has `messageDigest`}]
  - name: a cell that names its file by another attribute
    patch: [{replace: //c2, xml: '<c2 href="caption.txt"/>', in: *table}]
    expect: [{rule: T_6.2-1, severity: error, count: 1, message: the attribute `href`}]
  - name: an unknown attribute beside a value
    patch: [{set: //c1/@checksum, to: "1", in: *table}, {set: //c2/@xml:lang, to: en, in: *table}]
    expect: [{rule: T_6.2-1, severity: warning, count: 1, message: '`checksum` in row 1'}]

  - name: a file that was converted as text
    patch:
      - {add: *lob, text: "a\nb"}
      - {set: //c1/@length, to: "4", in: *table}
      - {set: //c1/@digest, to: 65d5f03c46e62e3f2babbe712d2ce464, in: *table}
    expect: [{rule: T_6.4-5, count: 2, message: would match with other line ends}]

  # XML
  - name: XML values in cells
    rules: [T_6.0-1]
    patch:
      - &as-xml {edit: *metadata, find: CLOB, with: XML}
      - {append: /table, xml: '<row><c2>&lt;a/>&lt;b/></c2></row><row><c2>&lt;a>&lt;/b></c2></row>', in: *table}
    expect: [{rule: T_6.0-1, severity: warning, count: 1, message: in row 3}]
  - name: an XML value in a file
    rules: [T_6.0-1]
    patch: [*as-xml, *caption, {add: *clob, text: <a>}]
    expect: [{rule: T_6.0-1, severity: warning, count: 1, message: record0.txt` of `ART.PICTURE.CAPTION` in row 1 is not well-formed}]
