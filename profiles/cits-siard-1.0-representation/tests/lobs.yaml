profile: harbour.rules
package: ../../../examples/harbour
rules: [SIARD_*]
cases:
  - name: a database without LOB files
    patch:
      - {remove: //c3, in: representations/rep1/data/harbour.siard!/content/schema0/table0/table0.xml}
      - {delete: representations/rep1/data/harbour_lobs}
    expect:
      - {rule: SIARD_22, outcome: not-applicable}

  - name: none of the LOBs is delivered or listed
    patch:
      - {delete: representations/rep1/data/harbour_lobs}
      - {remove: "//file[contains(FLocat/@xlink:href, '_lobs/')]", in: representations/rep1/METS.xml}
    expect:
      - {rule: SIARD_22, severity: error, count: 1, message: like those of 2 more}

  - name: the LOBs are beside the data folder
    patch:
      - {move: representations/rep1/data/harbour_lobs, to: representations/rep1/harbour_lobs}
    expect:
      - {rule: SIARD_22, count: 1, message: representations/rep1/harbour_lobs}

  - name: the LOBs are in another representation
    patch:
      - {move: representations/rep1/data/harbour_lobs, to: representations/lobs/data/harbour_lobs}
      - {remove: "//file[contains(FLocat/@xlink:href, '_lobs/')]", in: representations/rep1/METS.xml}
    expect:
      - {rule: SIARD_22, message: representations/lobs}

  - name: one LOB is in the documentation
    patch:
      - {move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin, to: documentation/t0_c3_r1.bin}
    expect:
      - {rule: SIARD_22, count: 1, message: "`documentation`"}

  - name: a listed LOB is missing
    patch:
      - {delete: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r2.bin}
    expect:
      - {rule: SIARD_22, count: 1, message: t0_c3_r2.bin}

  - name: the location is absolute
    patch:
      - set: /siardArchive/lobFolder
        to: file:///mnt/harbour_lobs/
        in: representations/rep1/data/harbour.siard!/header/metadata.xml
    expect:
      - {rule: SIARD_22, message: file:///mnt}

  - name: the location leaves the data folder
    patch:
      - set: /siardArchive/lobFolder
        to: "../../rep2/data/harbour_lobs/"
        in: representations/rep1/data/harbour.siard!/header/metadata.xml
    expect:
      - {rule: SIARD_22, message: representations/rep2/data}

  - name: the location counts the SIARD file as a folder
    patch:
      - set: /siardArchive/lobFolder
        to: "../harbour_lobs"
        in: representations/rep1/data/harbour.siard!/header/metadata.xml
      - {set: //column/lobFolder, to: s0_t0_c3, in: representations/rep1/data/harbour.siard!/header/metadata.xml}
    expect: []

  - name: the column alone gives the location
    patch:
      - {remove: /siardArchive/lobFolder, in: representations/rep1/data/harbour.siard!/header/metadata.xml}
      - set: //column/lobFolder
        to: "../harbour_lobs/s0_t0_c3/"
        in: representations/rep1/data/harbour.siard!/header/metadata.xml
    expect: []

  - name: the LOBs are inside the SIARD file
    patch:
      - {set: /siardArchive/lobFolder, to: content, in: representations/rep1/data/harbour.siard!/header/metadata.xml}
      - {set: //column/lobFolder, to: lob3, in: representations/rep1/data/harbour.siard!/header/metadata.xml}
      - {delete: representations/rep1/data/harbour_lobs}
      - {remove: "//file[contains(FLocat/@xlink:href, '_lobs/')]", in: representations/rep1/METS.xml}
    expect: []

  - name: a manifest
    patch:
      - add: representations/rep1/data/manifest.txt
        text: "0a64c446129bb8af92cc14a7301504e7 */harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin\nA72F50B224C8FFEC27BE464E3F2E0E6E7489901DB1404BBAFFDC4536CBEFC589  harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin\n"
    expect:
      - {rule: SIARD_22a, outcome: passed}

  - name: a manifest under another name
    patch:
      - add: representations/rep1/data/checksums.txt
        text: "0a64c446129bb8af92cc14a7301504e7 */harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin\n"
    expect:
      - {rule: SIARD_22a, severity: info, message: checksums.txt}

  - name: a manifest in another form
    patch:
      - add: representations/rep1/data/manifest.txt
        text: "harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin;0a64c446129bb8af92cc14a7301504e7"
    expect:
      - {rule: SIARD_22a, message: "expected a checksum"}

  - name: a manifest lists a file that is not there
    patch:
      - add: representations/rep1/data/manifest.txt
        text: "0a64c446129bb8af92cc14a7301504e7 */harbour_lobs/s0_t0_c3/seg_0/t0_c3_r9.bin\n"
    expect:
      - {rule: SIARD_22a, message: t0_c3_r9.bin}

  - name: a manifest has a wrong checksum
    patch:
      - add: representations/rep1/data/manifest.txt
        text: "0a64c446129bb8af92cc14a7301504e7 */harbour_lobs/s0_t0_c3/seg_0/t0_c3_r2.bin\n"
    expect:
      - {rule: SIARD_22a, message: "whose MD5 is"}

  - name: a manifest of a zipped segment
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0.zip!/t0_c3_r1.bin
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r2.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0.zip!/t0_c3_r2.bin
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r3.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0.zip!/t0_c3_r3.bin
      - {delete: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0}
      - add: representations/rep1/data/manifest.txt
        text: "0a64c446129bb8af92cc14a7301504e7 */harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin\n"
    expect: []

  - name: a manifest of a segment that is zipped in the main folder
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin
        to: representations/rep1/data/harbour_lobs/seg_0.zip!/t0_c3_r1.bin
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r2.bin
        to: representations/rep1/data/harbour_lobs/seg_0.zip!/t0_c3_r2.bin
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r3.bin
        to: representations/rep1/data/harbour_lobs/seg_0.zip!/t0_c3_r3.bin
      - {delete: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0}
      - add: representations/rep1/data/manifest.txt
        text: "0a64c446129bb8af92cc14a7301504e7 */harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin\n"
    expect: []

  - name: a cell leads to a file outside the data folder
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r2.bin
        to: documentation/photo.png
      - edit: representations/rep1/data/harbour.siard!/content/schema0/table0/table0.xml
        find: "seg_0/t0_c3_r2.bin"
        with: "../../../../../documentation/photo.png"
    expect:
      - {rule: SIARD_22, count: 1, message: "row 2 is `documentation/photo.png`"}

  - name: a zipped segment lacks one LOB
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0.zip!/t0_c3_r1.bin
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r2.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0.zip!/t0_c3_r2.bin
      - {delete: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0}
    expect:
      - {rule: SIARD_22, count: 1, message: row 3}

  - name: a split LOB lacks a part
    patch:
      - move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r3.bin
        to: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r3.bin_part002
    expect:
      - {rule: SIARD_22, count: 1, message: _part001}

  - name: the only segment cannot be opened
    patch:
      - {delete: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0}
      - {add: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0.zip, text: x}
    expect:
      - {rule: SIARD_22, outcome: not-checked}
      - SIARD_22c

  - name: a kept submission has LOBs of the same names
    patch:
      - {copy: representations, to: submission/representations}
    expect:
      - {rule: SIARD_22, outcome: passed}

  - name: a LOB is missing among those inside the SIARD file
    patch:
      - &inside
        move: representations/rep1/data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin
        to: representations/rep1/data/harbour.siard!/content/schema0/table0/s0_t0_c3/seg_0/t0_c3_r1.bin
      - {delete: representations/rep1/data/harbour_lobs}
    expect:
      - {rule: SIARD_22, outcome: not-applicable}

  - name: beside LOBs inside the SIARD file, a cell leads out of it to nothing
    patch:
      - *inside
      - {delete: representations/rep1/data/harbour_lobs}
      - edit: representations/rep1/data/harbour.siard!/content/schema0/table0/table0.xml
        find: seg_0/t0_c3_r2.bin
        with: ../large/2.bin
    expect:
      - {rule: SIARD_22, count: 1, message: row 2}
