# Sections 7 and 8.1: layout, segments, parts, mapping.txt and manifest.txt.
profile: siard
files:
  data/a.siard!/content: {from: gallery/content}
  data/a.siard!/header/metadata.xml: {from: gallery/header/metadata.xml}
  data/a.siard!/header/metadata.xsd: {from: library/header/metadata.xsd}
  data/a.siard!/header/siardversion/2.2/: ""
  data/a.siard!/content/schema0/table0/lob1/record0.bin: abc
rules: [G_3.4-*, T_6.2-1, T_6.4-5, L_*, S_8.1*]
cases:
  - name: the prescribed layout
    patch:
      - &outside
        move: data/a.siard!/content/schema0/table0/lob1/record0.bin
        to: &lob data/a_lobs/s0_t0_c1/seg_0/t0_c1_r1.bin
      - &database
        after: //dataOriginTimespan
        xml: <lobFolder>./a_lobs/</lobFolder>
        in: &metadata data/a.siard!/header/metadata.xml
      - &column {after: "//column[name = 'IMAGE']/name", xml: <lobFolder>s0_t0_c1/</lobFolder>, in: *metadata}
      - &cell {set: //c1/@file, to: seg_0/t0_c1_r1.bin, in: &table data/a.siard!/content/schema0/table0/table0.xml}
    expect: [{rule: L_7.1-0, outcome: passed}, {rule: S_8.1-0, outcome: passed}]
  - name: another name for the file
    patch:
      - *outside
      - *database
      - *column
      - *cell
      - &rename {move: *lob, to: data/a_lobs/s0_t0_c1/record0.bin}
      - &renamed {set: //c1/@file, to: record0.bin, in: *table}
    expect: [{rule: L_7.1-0, severity: warning, file: *table, message: a_lobs/s0_t0_c1/record0.bin}]
  - name: version 2.1 prescribes no layout
    patch: [*outside, *database, *column, *cell, *rename, *renamed, {set: /*/@version, to: "2.1", in: *metadata}]
    expect: [{rule: L_7.1-0, outcome: not-applicable}]
  - name: no segment
    patch:
      - *outside
      - *database
      - *column
      - *cell
      - {move: *lob, to: data/a_lobs/s0_t0_c1/t0_c1_r1.bin}
      - {set: //c1/@file, to: t0_c1_r1.bin, in: *table}
    expect: [{rule: S_8.1-0, severity: warning}]
  - name: an absolute folder for the column beside one for the database
    patch: [*outside, *database, *column, *cell, {set: //column/lobFolder, to: "file:///srv/a_lobs/s0_t0_c1/", in: *metadata}]
    expect: [{rule: L_7.1-0, severity: error, file: *metadata}]
  - name: no cell refers to a file in another column's folder
    patch: [*outside, *database, *column, *cell, {add: &stray data/a_lobs/s0_t0_c2/seg_0/t0_c2_r1.bin}]
    expect: [{rule: T_6.4-5, severity: warning, file: *stray}]

  # Packed segments
  - name: a segment is packed with its files at the top
    patch: [*outside, *database, *column, *cell, &pack {move: *lob, to: data/a_lobs/s0_t0_c1/seg_0.zip!/t0_c1_r1.bin}]
    expect: [{rule: L_7.1-1, outcome: passed}]
  - name: a segment is packed with its folder
    patch: [*outside, *database, *column, *cell, {move: *lob, to: data/a_lobs/s0_t0_c1/seg_0.zip!/seg_0/t0_c1_r1.bin}]
    expect: []
  - name: a segment is packed in the main folder
    patch: [*outside, *database, *column, *cell, {move: *lob, to: data/a_lobs/seg_0.zip!/s0_t0_c1/seg_0/t0_c1_r1.bin}]
    expect: []
  - name: only a segment may be packed in place of its folder
    patch: [*outside, *database, *column, *cell, {move: *lob, to: data/a_lobs.zip!/s0_t0_c1/seg_0/t0_c1_r1.bin}]
    expect: [{rule: T_6.4-5, severity: error, message: is missing}]
  - name: a packed LOB has another content
    patch: [*outside, *database, *column, *cell, *pack, {add: data/a_lobs/s0_t0_c1/seg_0.zip!/t0_c1_r1.bin, text: abd}]
    expect: [{rule: T_6.4-5, severity: error, message: has the digest}]
  - name: no cell refers to a packed file
    patch: [*outside, *database, *column, *cell, *pack, {add: &packed data/a_lobs/s0_t0_c1/seg_0.zip!/t0_c1_r2.bin}]
    expect: [{rule: T_6.4-5, severity: warning, file: *packed}]
  - name: a packed segment is no ZIP file
    patch: [*outside, *database, *column, *cell, &junk {move: *lob, to: &zip data/a_lobs/s0_t0_c1/seg_0.zip}]
    expect:
      - {rule: L_7.1-1, severity: error, file: *zip, message: found a text file}
      - {rule: T_6.4-5, severity: error, message: cannot be read}
  - name: a URI addresses a ZIP file like a folder
    patch: [*outside, *database, *column, *cell, *pack, &address {set: //c1/@file, to: seg_0.zip/t0_c1_r1.bin, in: *table}]
    expect: [{rule: G_3.4-3, outcome: passed}]
  - name: a URI addresses what is no ZIP file
    patch: [*outside, *database, *column, *cell, *junk, *address]
    expect: [{rule: G_3.4-3, severity: error, file: *zip}, {rule: T_6.4-5, severity: error}]

  # Parts
  - name: a LOB is split over two segments
    patch:
      - *outside
      - *database
      - *column
      - *cell
      - &gone {delete: *lob}
      - &first {add: data/a_lobs/s0_t0_c1/seg_0/t0_c1_r1.bin_part001, text: a}
      - &second {add: data/a_lobs/s0_t0_c1/seg_1/t0_c1_r1.bin_part002, text: b}
      - &third {add: data/a_lobs/s0_t0_c1/seg_1/t0_c1_r1.bin_part003, text: c}
    expect: [{rule: S_8.1.1-0, outcome: passed}]
  - name: the cell names the first part
    patch: [*outside, *database, *column, *cell, *gone, *first, *second, *third, {edit: *table, find: r1.bin, with: r1.bin_part001}]
    expect: []
  - name: a part is in a packed segment
    patch: [*outside, *database, *column, *cell, *gone, *first, {add: data/a_lobs/s0_t0_c1/seg_1.zip!/t0_c1_r1.bin_part002, text: bc}]
    expect: []
  - name: a part in the middle is missing
    patch: [*outside, *database, *column, *cell, *gone, *first, *third]
    expect: [{rule: S_8.1.1-0, severity: error, message: t0_c1_r1.bin_part002}]
  - name: the first part is missing
    patch: [*outside, *database, *column, *cell, *gone, *second, *third]
    expect: [{rule: S_8.1.1-0, severity: error, message: t0_c1_r1.bin_part001}]
  - name: the last part is missing
    patch: [*outside, *database, *column, *cell, *gone, *first, *second]
    expect: [{rule: T_6.4-5, message: has 2 bytes}, {rule: T_6.4-5, message: has the digest}]

  # mapping.txt
  - name: a segment is mapped to another place in the package
    patch:
      - *outside
      - *database
      - *column
      - *cell
      - {move: *lob, to: data/disk2/a_lobs/s0_t0_c1/seg_0/t0_c1_r1.bin}
      - {add: &mapping data/mapping.txt, text: "a_lobs/s0_t0_c1/seg_0/ disk2/\r\n"}
    expect: [{rule: S_8.1.2-0, outcome: passed}]
  - name: a segment that is mapped to a server has come along
    patch: [*outside, *database, *column, *cell, &server {add: *mapping, text: "a_lobs/s0_t0_c1/seg_0/ file://store.example/disk2/"}]
    expect: []
  - name: a segment that is mapped to a server has not
    patch: [*outside, *database, *column, *cell, *server, *gone]
    expect:
      - rule: T_6.4-5
        message: "`//store.example/disk2/a_lobs/s0_t0_c1/seg_0/t0_c1_r1.bin` (outside, not opened)"
  - name: a line has no URI
    patch: [*outside, *database, *column, *cell, {add: *mapping, text: "\na_lobs/s0_t0_c1/seg_0/\n"}]
    expect: [{rule: S_8.1.2-0, severity: error, file: *mapping, line: 2}]
  - name: the mapping is not text
    patch: [*outside, *database, *column, *cell, {add: *mapping, base64: YeRi}]
    expect: [{rule: S_8.1.2-0, severity: error, message: cannot be read}]

  # manifest.txt
  - name: a manifest in both modes, with any algorithm
    patch:
      - *outside
      - *database
      - *column
      - *cell
      - add: &manifest data/manifest.txt
        text: |
          900150983cd24fb0d6963f7d28e17f72 */a_lobs/s0_t0_c1/seg_0/t0_c1_r1.bin
          ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad  a_lobs/s0_t0_c1/seg_0/t0_c1_r1.bin
    expect: [{rule: S_8.1.3-0, outcome: passed}]
  - name: blanks around a line of a manifest do not count, unless a file has them
    patch:
      - *outside
      - *database
      - *column
      - *cell
      - {add: data/notes, text: other}
      - {add: "data/notes ", text: abc}
      - add: *manifest
        text: "900150983cd24fb0d6963f7d28e17f72 *a_lobs/s0_t0_c1/seg_0/t0_c1_r1.bin \t\r\n
          900150983cd24fb0d6963f7d28e17f72 *notes \r\n"
    expect: [{rule: S_8.1.3-0, outcome: passed}]
  - name: a manifest lists a packed file
    patch:
      - *outside
      - *database
      - *column
      - *cell
      - *pack
      - {add: *manifest, text: "900150983cd24fb0d6963f7d28e17f72 *a_lobs/s0_t0_c1/seg_0/t0_c1_r1.bin"}
    expect: []
  - name: each line of a manifest has a fault
    patch:
      - *outside
      - *database
      - *column
      - *cell
      - add: *manifest
        text: |
          000150983cd24fb0d6963f7d28e17f72 *a_lobs/s0_t0_c1/seg_0/t0_c1_r1.bin
          900150983cd24fb0d6963f7d28e17f72 *a_lobs/s0_t0_c1/seg_0/t0_c1_r2.bin
          900150983cd24fb0d6963f7d28e17f72 a_lobs/s0_t0_c1/seg_0/t0_c1_r1.bin
    expect:
      - {rule: S_8.1.3-0, severity: error, file: *manifest, line: 1, message: "whose digest is `90015098"}
      - {rule: S_8.1.3-0, severity: error, file: *manifest, line: 2, message: which is missing}
      - {rule: S_8.1.3-0, severity: error, file: *manifest, line: 3, message: expected a digest}
  - name: the manifest is not text
    patch: [*outside, *database, *column, *cell, {add: *manifest, base64: YeRi}]
    expect: [{rule: S_8.1.3-0, severity: error, message: cannot be read}]
  - name: files of these names beside a database without external LOBs are something else
    patch: [{add: *manifest, text: Packing list}, {add: *mapping, text: Atlas}]
    expect: []
