profile: harbour.rules
package: ../../../examples/harbour
rules: [SIARD_22b, SIARD_22c]
cases:
  - name: the main folder has another name
    patch:
      - {move: representations/rep1/data/harbour_lobs, to: representations/rep1/data/photos}
      - set: /siardArchive/lobFolder
        to: "./photos/"
        in: representations/rep1/data/harbour.siard!/header/metadata.xml
    expect:
      - {rule: SIARD_22b, count: 1, message: "main LOB folder `harbour_lobs`"}

  - name: the main folder is named after the dbname
    patch:
      - {move: representations/rep1/data/harbour_lobs, to: representations/rep1/data/PORTDB_lobs}
      - set: /siardArchive/lobFolder
        to: "./PORTDB_lobs/"
        in: representations/rep1/data/harbour.siard!/header/metadata.xml
      - {set: /siardArchive/dbname, to: PORTDB, in: representations/rep1/data/harbour.siard!/header/metadata.xml}
    expect: []

  - name: the main folder is named as DBPTK does
    patch:
      - {move: representations/rep1/data/harbour_lobs, to: representations/rep1/data/harbour.siard_lobs}
      - set: /siardArchive/lobFolder
        to: "../harbour.siard_lobs"
        in: representations/rep1/data/harbour.siard!/header/metadata.xml
    expect:
      - {rule: SIARD_22b, severity: warning, count: 1}

  - name: the layout is free before SIARD 2.2
    patch:
      - {move: representations/rep1/data/harbour_lobs, to: representations/rep1/data/photos}
      - {set: "//fileGrp[@ID='ip-rep1']/@csip:OTHERCONTENTINFORMATIONTYPE", to: SIARD_2.1}
      - {set: /mets/@csip:OTHERCONTENTINFORMATIONTYPE, to: SIARD_2.1, in: representations/rep1/METS.xml}
      - set: "//file[@ID='rep1-data-0']/@csip:OTHERCONTENTINFORMATIONTYPE"
        to: SIARD_2.1
        in: representations/rep1/METS.xml
    expect: []

  - name: a LOB is split over two segments
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r3.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r3.bin_part001
      - {add: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_1/t0_c3_r3.bin_part002, text: x}
    expect: []

  - name: a file manager left a file behind
    patch:
      - {add: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/.DS_Store, text: x}
    expect: []

  - name: files that no cell names are not judged
    patch:
      - {add: representations/rep1/data/t0_c3_r1.bin, text: x}
      - {add: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r999.bin, text: x}
      - {add: representations/rep1/data/old_lobs/notes.txt, text: x}
    expect:
      - {rule: SIARD_22b, outcome: passed}

  - name: one LOB has a free name
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r2.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/record2.bin
      - edit: representations/rep1/data/harbour.siard!/content/schema0/table0/table0.xml
        find: "t0_c3_r2.bin"
        with: "record2.bin"
    expect:
      - {rule: SIARD_22b, count: 1, message: "row 2 is `harbour_lobs/s0_t0_c3/seg_0/record2.bin`, expected a path like `harbour_lobs/s0_t0_c3/seg_0/t0_c3_r2.bin`"}

  - name: one LOB is named for another column
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r2.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c2_r2.bin
      - edit: representations/rep1/data/harbour.siard!/content/schema0/table0/table0.xml
        find: "t0_c3_r2.bin"
        with: "t0_c2_r2.bin"
    expect:
      - {rule: SIARD_22b, count: 1, message: "t0_c2_r2.bin"}

  - name: the column's folder is named for another schema
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3
        to: representations/rep1/data/harbour_lobs/s1_t0_c3
      - set: //column/lobFolder
        to: "s1_t0_c3/"
        in: representations/rep1/data/harbour.siard!/header/metadata.xml
    expect:
      - {rule: SIARD_22b, count: 1, message: "s1_t0_c3"}

  - name: the column's folder is named for another table
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3
        to: representations/rep1/data/harbour_lobs/s0_t1_c3
      - set: //column/lobFolder
        to: "s0_t1_c3/"
        in: representations/rep1/data/harbour.siard!/header/metadata.xml
    expect:
      - {rule: SIARD_22b, count: 1, message: "s0_t1_c3"}

  - name: the column's folder is named for another column
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3
        to: representations/rep1/data/harbour_lobs/s0_t0_c2
      - set: //column/lobFolder
        to: "s0_t0_c2/"
        in: representations/rep1/data/harbour.siard!/header/metadata.xml
    expect:
      - {rule: SIARD_22b, count: 1, message: "s0_t0_c2"}

  - name: one LOB is in no segment
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r2.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/t0_c3_r2.bin
      - edit: representations/rep1/data/harbour.siard!/content/schema0/table0/table0.xml
        find: "seg_0/t0_c3_r2"
        with: "t0_c3_r2"
    expect:
      - {rule: SIARD_22b, count: 1, message: "s0_t0_c3/t0_c3_r2.bin"}

  - name: segments start at 1
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_1
      - edit: representations/rep1/data/harbour.siard!/content/schema0/table0/table0.xml
        find: "seg_0"
        with: "seg_1"
    expect:
      - {rule: SIARD_22b, count: 1, message: "first segment"}

  - name: one LOB is named for another row
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r2.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r7.bin
      - edit: representations/rep1/data/harbour.siard!/content/schema0/table0/table0.xml
        find: "t0_c3_r2.bin"
        with: "t0_c3_r7.bin"
    expect:
      - {rule: SIARD_22b, count: 1, message: "in row 2 is named for row 7"}

  - name: all rows count from 0
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r0.bin
      - edit: representations/rep1/data/harbour.siard!/content/schema0/table0/table0.xml
        find: "t0_c3_r1.bin"
        with: "t0_c3_r0.bin"
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r2.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin
      - edit: representations/rep1/data/harbour.siard!/content/schema0/table0/table0.xml
        find: "t0_c3_r2.bin"
        with: "t0_c3_r1.bin"
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r3.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r2.bin
      - edit: representations/rep1/data/harbour.siard!/content/schema0/table0/table0.xml
        find: "t0_c3_r3.bin"
        with: "t0_c3_r2.bin"
    expect:
      - {rule: SIARD_22b, outcome: passed}

  - name: only the first row counts from 0
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r0.bin
      - edit: representations/rep1/data/harbour.siard!/content/schema0/table0/table0.xml
        find: "t0_c3_r1.bin"
        with: "t0_c3_r0.bin"
    expect:
      - {rule: SIARD_22b, count: 1, message: "named for row 0"}

  - name: a LOB has an extension that nothing explains
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.dat
      - edit: representations/rep1/data/harbour.siard!/content/schema0/table0/table0.xml
        find: "t0_c3_r1.bin"
        with: "t0_c3_r1.dat"
      - {add: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.dat, base64: "AAECAw=="}
    expect:
      - {rule: SIARD_22b, count: 1, severity: warning, message: "`.bin`"}

  - name: a LOB has the extension of its type
    patch:
      - edit: representations/rep1/data/harbour.siard!/content/schema0/table0/table0.xml
        find: "t0_c3_r1.bin"
        with: "t0_c3_r1.zip"
      - {add: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.zip!/photo.txt, text: x}
    expect:
      - {rule: SIARD_22b, outcome: passed}

  - name: a zipped segment
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0.zip!/t0_c3_r1.bin
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r2.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0.zip!/t0_c3_r2.bin
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r3.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0.zip!/t0_c3_r3.bin
      - {delete: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0}
    expect:
      - {rule: SIARD_22b, outcome: passed}
      - {rule: SIARD_22c, outcome: passed}

  - name: cells name the ZIP file of their segment
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0.zip!/t0_c3_r1.bin
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r2.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0.zip!/t0_c3_r2.bin
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r3.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0.zip!/t0_c3_r3.bin
      - {delete: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0}
      - edit: representations/rep1/data/harbour.siard!/content/schema0/table0/table0.xml
        find: "seg_0/"
        with: "seg_0.zip/"
    expect:
      - {rule: SIARD_22b, outcome: passed}

  - name: free names inside a zipped segment
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0.zip!/1.bin
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r2.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0.zip!/2.bin
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r3.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0.zip!/3.bin
      - {delete: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0}
      - edit: representations/rep1/data/harbour.siard!/content/schema0/table0/table0.xml
        find: "t0_c3_r"
        with: ""
    expect:
      - {rule: SIARD_22b, count: 1, message: "seg_0/1.bin"}

  - name: a segment in a TAR
    patch:
      - {add: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_1.tar, text: x}
    expect:
      - {rule: SIARD_22c, message: seg_1.tar}

  - name: a zipped segment is no ZIP
    patch:
      - {add: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_1.zip, text: x}
    expect:
      - {rule: SIARD_22c, message: "not a ZIP"}
