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
      - {rule: SIARD_22b, count: 1, message: "expected `harbour_lobs`"}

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

  - name: metadata.xml names another main folder
    patch:
      - set: /siardArchive/lobFolder
        to: "./photos/"
        in: representations/rep1/data/harbour.siard!/header/metadata.xml
    expect:
      - {rule: SIARD_22b, count: 1, message: "locates them in `photos`"}

  - name: the layout is free before SIARD 2.2
    patch:
      - {move: representations/rep1/data/harbour_lobs, to: representations/rep1/data/photos}
      - {set: "//fileGrp[@ID='ip-rep1']/@csip:OTHERCONTENTINFORMATIONTYPE", to: SIARD_2.1}
      - {set: /mets/@csip:OTHERCONTENTINFORMATIONTYPE, to: SIARD_2.1, in: representations/rep1/METS.xml}
      - set: "//file[@ID='rep1-data-0']/@csip:OTHERCONTENTINFORMATIONTYPE"
        to: SIARD_2.1
        in: representations/rep1/METS.xml
    expect: []

  - name: a LOB is loose in the data folder
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin
        to: representations/rep1/data/t0_c3_r1.bin
    expect:
      - {rule: SIARD_22b, message: loose}

  - name: a column's folder has another name
    patch:
      - {move: representations/rep1/data/harbour_lobs/s0_t0_c3, to: representations/rep1/data/harbour_lobs/photo}
    expect:
      - {rule: SIARD_22b, count: 1, message: "`photo`"}

  - name: a column's folder is named for a column that does not exist
    patch:
      - {move: representations/rep1/data/harbour_lobs/s0_t0_c3, to: representations/rep1/data/harbour_lobs/s0_t0_c9}
    expect:
      - {rule: SIARD_22b, count: 1, message: "no column"}

  - name: metadata.xml names another folder for the column
    patch:
      - {set: //column/lobFolder, to: photo/, in: representations/rep1/data/harbour.siard!/header/metadata.xml}
    expect:
      - {rule: SIARD_22b, count: 1, message: "no column"}

  - name: a segment has another name
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/segment0
    expect:
      - {rule: SIARD_22b, count: 1, message: "`segment0`"}

  - name: a LOB is in no segment
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/t0_c3_r1.bin
    expect:
      - {rule: SIARD_22b, message: "folder of a column"}

  - name: segments start at 1
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_1
    expect:
      - {rule: SIARD_22b, message: "first segment"}

  - name: a LOB is split over two segments
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r3.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r3.bin_part001
      - {add: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_1/t0_c3_r3.bin_part002, text: x}
    expect: []

  - name: a LOB has another name
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/record0.bin
    expect:
      - {rule: SIARD_22b, message: "`t0_c3_rROW.bin`"}

  - name: a LOB is named for another column
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c2_r1.bin
    expect:
      - {rule: SIARD_22b, message: t0_c2_r1.bin}

  - name: rows count from 0
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r0.bin
    expect:
      - {rule: SIARD_22b, message: "row 0"}

  - name: a LOB is named for a row beyond the table
    patch:
      - {add: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r999.bin, text: x}
    expect:
      - {rule: SIARD_22b, message: "row 999"}

  - name: a LOB has an extension that nothing explains
    patch:
      - {delete: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin}
      - {add: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.dat, base64: "AAECAw=="}
    expect:
      - {rule: SIARD_22b, severity: warning}

  - name: a LOB has the extension of its type
    patch:
      - {delete: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin}
      - add: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.zip
        base64: UEsDBBQAAAAAAABQsViDFtyMAQAAAAEAAAAMAAAAdDBfYzNfcjEuYmlueFBLAQIUAxQAAAAAAABQsViDFtyMAQAAAAEAAAAMAAAAAAAAAAAAAACAAQAAAAB0MF9jM19yMS5iaW5QSwUGAAAAAAEAAQA6AAAAKwAAAAAA
    expect: []

  - name: a file manager left a file behind
    patch:
      - {add: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/.DS_Store, text: x}
    expect: []

  - name: a zipped segment
    patch:
      - {delete: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0}
      - add: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0.zip
        base64: UEsDBBQAAAAAAABQsViDFtyMAQAAAAEAAAAMAAAAdDBfYzNfcjEuYmlueFBLAQIUAxQAAAAAAABQsViDFtyMAQAAAAEAAAAMAAAAAAAAAAAAAACAAQAAAAB0MF9jM19yMS5iaW5QSwUGAAAAAAEAAQA6AAAAKwAAAAAA
    expect:
      - {rule: SIARD_22c, outcome: passed}

  - name: a segment in a TAR
    patch:
      - {add: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_1.tar, text: x}
    expect:
      - {rule: SIARD_22b}
      - {rule: SIARD_22c, message: seg_1.tar}

  - name: a zipped segment is no ZIP
    patch:
      - {add: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_1.zip, text: x}
    expect:
      - {rule: SIARD_22c, message: "not a ZIP"}
