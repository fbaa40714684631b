# The files are moved and the cells are not changed, so they lead nowhere.
profile: harbour.rules
package: ../../../examples/harbour
rules: [SIARD_22b, SIARD_22c]
cases:
  - name: metadata.xml names another main folder
    patch:
      - set: /siardArchive/lobFolder
        to: "./photos/"
        in: representations/rep1/data/harbour.siard!/header/metadata.xml
    expect:
      - {rule: SIARD_22b, count: 1, message: "locates them in `photos`"}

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

  - name: a LOB has an extension that nothing explains
    patch:
      - {delete: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin}
      - {add: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.dat, base64: "AAECAw=="}
    expect:
      - {rule: SIARD_22b, severity: warning}

  - name: the main folder is renamed
    patch:
      - move: representations/rep1/data/harbour_lobs
        to: representations/rep1/data/photos
    expect:
      - {rule: SIARD_22b, count: 1, message: "named `photos`"}
