# Each form of location that the specifications give or producers write.
profile: siard
files:
  data/a.siard!/content: {from: gallery/content}
  data/a.siard!/header/metadata.xml: {from: gallery/header/metadata.xml}
  data/a.siard!/header/metadata.xsd: {from: library/header/metadata.xsd}
  data/a.siard!/header/siardversion/2.2/: ""
  data/a.siard!/content/schema0/table0/lob1/record0.bin: abc
rules: [G_3.4-*, T_6.2-1, T_6.4-5]
cases:
  - name: SIARD Suite, internal, with the entry's whole path
    expect: [{rule: T_6.4-5, outcome: passed}]

  - name: SIARD Suite, external, with the SIARD file as a folder
    patch:
      - {move: &lob data/a.siard!/content/schema0/table0/lob1/record0.bin, to: data/lobs/record0.bin}
      - &suite
        after: &column //column[name = "IMAGE"]/name
        xml: <lobFolder>../lobs/</lobFolder>
        in: &metadata data/a.siard!/header/metadata.xml
      - &name {set: //c1/@file, to: record0.bin, in: &table data/a.siard!/content/schema0/table0/table0.xml}
    expect: []
  - name: the note of 2024 comes first, with the folder that holds the SIARD file
    patch: [{move: *lob, to: lobs/record0.bin}, {add: data/lobs/record0.bin, text: other}, *suite, *name]
    expect: [{rule: T_6.4-5, severity: warning, file: data/lobs/record0.bin, message: no cell refers}]
  - name: every path that was tried is named
    patch: [{delete: *lob}, *suite, *name]
    expect: [{rule: T_6.4-5, severity: error, message: "tried `lobs/record0.bin`, `data/lobs/record0.bin`, "}]

  - name: the note of 2024, with the three levels joined
    patch:
      - {move: *lob, to: data/a_lobs/s0_t0_c1/record0.bin}
      - &database {after: //dataOriginTimespan, xml: <lobFolder>./a_lobs/</lobFolder>, in: *metadata}
      - &own {after: *column, xml: <lobFolder>s0_t0_c1/</lobFolder>, in: *metadata}
      - *name
    expect: []
  - name: the note of 2024, with a column that has no folder and so is internal
    patch: [*database]
    expect: []
  - name: the note of 2024, with a column's folder alone
    patch: [{move: *lob, to: data/s0_t0_c1/record0.bin}, *own, *name]
    expect: []
  - name: the specification, with a database's folder alone
    patch: [{move: *lob, to: data/a_lobs/record0.bin}, *database, *name]
    expect: []
  - name: without any folder, an unpacked copy beside the file does not count
    patch: [{move: *lob, to: data/content/schema0/table0/lob1/record0.bin}]
    expect: [{rule: T_6.4-5, severity: error, message: is missing}]

  - name: DBPTK 2.0, with the table's folder, the column's folder and the file
    patch:
      - &content {after: //dataOriginTimespan, xml: <lobFolder>content</lobFolder>, in: *metadata}
      - {after: *column, xml: <folder>lob1</folder>, in: *metadata}
      - {set: /*/@version, to: "2.0", in: *metadata}
      - *name
    expect: []
  - name: DBPTK, internal, with a column's folder and the entry's whole path
    patch: [*content, {after: *column, xml: <lobFolder>lob1</lobFolder>, in: *metadata}]
    expect: &ignored [{rule: T_6.2-1, severity: warning, count: 1, message: only by ignoring}]
  - name: folders that lead nowhere
    patch: [{after: *column, xml: <lobFolder>nowhere/</lobFolder>, in: *metadata}]
    expect: *ignored
  - name: a column's folder that is the root of the SIARD file
    patch: [{after: *column, xml: <lobFolder>./</lobFolder>, in: *metadata}]
  - name: DBPTK, internal, with a longer folder
    patch: [*content, &long {after: *column, xml: <lobFolder>schema0/table0/lob1/</lobFolder>, in: *metadata}]
    expect: *ignored
  - name: DBPTK 2.1, external, with backslashes
    patch:
      - {move: *lob, to: data/a.siard_lobseg_1/content/lob1/record0.bin}
      - &backslashes {set: //c1/@file, to: '..\a.siard_lobseg_1\content\lob1\record0.bin', in: *table}
    expect: [{rule: G_3.4-1, severity: warning}]
  - name: a folder that only cells name is searched for other files too
    rules: [T_6.4-5]
    patch:
      - {move: *lob, to: data/a.siard_lobseg_1/content/lob1/record0.bin}
      - {add: &stray data/a.siard_lobseg_1/content/lob2/record0.bin}
      - {add: data/a.siard_lobseg_1/.DS_Store}
      - {add: data/notes/readme.txt}
      - *backslashes
    expect: [{rule: T_6.4-5, severity: warning, file: *stray}]
  - name: DBPTK 2.2, external, without the closing slashes
    patch:
      - {move: *lob, to: data/a.siard_lobs/s0_t0_c1/record0.bin}
      - {after: //dataOriginTimespan, xml: <lobFolder>../a.siard_lobs</lobFolder>, in: *metadata}
      - {after: *column, xml: <lobFolder>s0_t0_c1</lobFolder>, in: *metadata}
      - *name
    expect: []
  - name: others, internal, joined inside the SIARD file
    patch:
      - {move: *lob, to: data/a.siard!/content/schema0/table0/lob1/seg0/rec1.txt}
      - {after: //dataOriginTimespan, xml: <lobFolder>content/</lobFolder>, in: *metadata}
      - *long
      - {set: //c1/@file, to: seg0/rec1.txt, in: *table}
    expect: []

  - name: the SIP pilot of 2016, with absolute URIs
    patch:
      - &segment {move: *lob, to: data/a_lobseg_0/content/lob1/record0.bin}
      - &absolute {after: //dataOriginTimespan, xml: "<lobFolder>file:///Archives/a/</lobFolder>", in: *metadata}
      - {set: //c1/@file, to: "file:///a_lobseg_0/content/lob1/record0.bin", in: *table}
    expect: [{rule: T_6.2-1, severity: warning, message: the absolute location}]
  - name: the E-ARK recommendation, with an absolute folder that has moved
    patch: [*segment, *absolute, {set: //c1/@file, to: a_lobseg_0/content/lob1/record0.bin, in: *table}]
    expect: []
  - name: an absolute folder keeps the end of its path
    patch:
      - {move: *lob, to: data/lobs/record0.bin}
      - {after: *column, xml: "<lobFolder>file:///D:/Export/lobs/</lobFolder>", in: *metadata}
      - *name
    expect: []

  - name: the folders of a column and its field are joined
    patch:
      - &sketch
        append: //c5
        xml: <u2><a1 file="a.bin" length="3" digestType="MD5" digest="900150983cd24fb0d6963f7d28e17f72"/></u2>
        in: data/a.siard!/content/schema0/table1/table1.xml
      - {after: "//column[name = 'FRAMING']/name", xml: <lobFolder>frames/</lobFolder>, in: *metadata}
      - {after: "//field[name = 'SKETCHES']/name", xml: <lobFolder>sketches/</lobFolder>, in: *metadata}
      - {add: data/frames/sketches/a.bin, text: abc}
    expect: []
  - name: a name is found with its accents decomposed
    patch:
      - {move: *lob, to: "data/s0_t0_c1/Ka\u0308se.bin"}
      - *own
      - {set: //c1/@file, to: K%C3%A4se.bin, in: *table}
    expect: []
  - name: a path that leaves the package is not opened
    patch: [{delete: *lob}, {set: //c1/@file, to: ../../../secret, in: *table}]
    expect: [{rule: T_6.4-5, severity: error, message: "`../secret` (outside, not opened)"}]
