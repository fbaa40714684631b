# Appendix D, on a parent package with two children. fleet.siard has one table of two rows, with a LOB in each.
profile: sip-pilot-2016
package: fleet
rules: [PILOT_*]
cases:
  - name: a parent with its children
    patch: [{move: METS.xml, to: mets.xml}]
    expect:
      - {rule: PILOT_CHILD_POINTER, outcome: passed}
      - {rule: PILOT_PARENT_POINTER, outcome: passed}
      - {rule: PILOT_SIARD_VALID, outcome: passed}

  - name: the same in the data folder of a SIP
    package: ferry
    patch:
      - {add: representations/rep1/data, from: fleet}
    expect:
      - {rule: PILOT_PARENT_POINTER, outcome: passed}
      - {rule: PILOT_FILES_LISTED, file: representations/rep1/data/METS.xml, count: 1}

  - name: a child alone
    package: fleet/fleet_lobseg_1
    expect:
      - {rule: PILOT_PARENT_POINTER, outcome: manual}
      - {rule: PILOT_FILE_CHECKSUM, outcome: passed}

  - name: a child alone, in a package of another name
    package: fleet
    patch:
      - {delete: fleet.siard}
      - {delete: fleet_lobseg_0}
      - {move: fleet_lobseg_1/mets.xml, to: METS.xml}
    expect:
      - {rule: PILOT_PARENT_POINTER, outcome: manual}

  - name: a fault in the SIARD file is a warning
    patch: [{remove: //dataOwner, in: fleet.siard!/header/metadata.xml}]
    expect:
      - {rule: PILOT_SIARD_VALID, severity: warning}

  - name: a LOB has changed
    rules: [PILOT_FILE_*]
    reseal: false
    patch: [{add: fleet_lobseg_0/content/schema0/table0/lob3/record0.bin, text: x}]
    expect:
      - {rule: PILOT_FILE_SIZE, file: fleet_lobseg_0/mets.xml}
      - {rule: PILOT_FILE_CHECKSUM, severity: error, file: fleet_lobseg_0/mets.xml}

  - name: a LOB is missing
    rules: [PILOT_FILE_*]
    patch: [{delete: fleet_lobseg_0/content}]
    expect:
      - {rule: PILOT_FILE_LOCATION, severity: error, file: fleet_lobseg_0/mets.xml}

  - name: a child is on another medium
    rules: [PILOT_FILE*, PILOT_CHILD_*]
    patch: [{delete: fleet_lobseg_1}]
    expect:
      - {rule: PILOT_CHILD_PRESENT, severity: warning, message: fleet_lobseg_1}

  - name: a child has lost its METS
    rules: [PILOT_FILE_*, PILOT_CHILD_*]
    patch: [{delete: fleet_lobseg_1/mets.xml}]
    expect:
      - {rule: PILOT_FILE_LOCATION, severity: error}

  - name: the parent's pointer names no file entry
    patch: [{set: "//mptr[@xlink:href='fleet-1']/@xlink:href", to: fleet-9}]
    expect:
      - {rule: PILOT_CHILD_POINTER, message: "expected the `ID` of a `file`"}
      - {rule: PILOT_CHILD_POINTER, message: lacks this child}

  - name: the child has another OBJID
    patch: [{set: /mets/@OBJID, to: fleet-9, in: fleet_lobseg_1/mets.xml}]
    expect:
      - {rule: PILOT_CHILD_POINTER, severity: error, message: "`fleet-9`"}

  - name: the child points to another parent
    patch: [{set: //mptr/@xlink:href, to: navy, in: fleet_lobseg_1/mets.xml}]
    expect:
      - {rule: PILOT_PARENT_POINTER, severity: error, file: fleet_lobseg_1/mets.xml, message: "`navy`"}

  - name: the child points to no parent
    patch: [{remove: //mptr, in: fleet_lobseg_1/mets.xml}]
    expect:
      - {rule: PILOT_PARENT_POINTER, message: 0 pointers}

  - name: the parent does not know the child
    patch: [{remove: "//file[@ID='fleet-1'] | //div[mptr/@xlink:href='fleet-1']"}]
    expect:
      - {rule: PILOT_PARENT_POINTER, message: no parent's METS lists}
      - {rule: PILOT_FILES_LISTED, file: fleet_lobseg_1/mets.xml}

  - name: pointers without a scheme
    patch: [{remove: //mptr/@OTHERLOCTYPE}]
    expect:
      - {rule: PILOT_POINTER_TYPE, severity: warning, count: 2}

  - name: the SIARD file has another name than its database
    rules: &segments [PILOT_SEGMENT_*]
    patch: [{move: fleet.siard, to: export.siard}]

  - name: a segment without a number
    rules: *segments
    patch: [{move: fleet_lobseg_1, to: fleet_lobseg_last}]
    expect:
      - {rule: PILOT_SEGMENT_NAME, severity: warning, message: expected a name like}

  - name: a segment of another database
    rules: *segments
    patch: [{move: fleet_lobseg_1, to: navy_lobseg_1}]
    expect:
      - {rule: PILOT_SEGMENT_NAME, message: "`navy`"}

  - name: a gap between segments
    rules: *segments
    patch: [{move: fleet_lobseg_1, to: fleet_lobseg_2}]
    expect:
      - {rule: PILOT_SEGMENT_NAME, message: "`fleet_lobseg_1` is missing"}

  - name: a loose LOB in a segment
    rules: *segments
    patch: [{add: fleet_lobseg_0/record1.bin, text: x}]
    expect:
      - {rule: PILOT_SEGMENT_LAYOUT, file: fleet_lobseg_0/record1.bin}

  - name: LOBs in a folder that is no segment
    rules: *segments
    patch: [{move: fleet_lobseg_1, to: lobs}, {add: notes/about.txt, text: x}]
    expect:
      - {rule: PILOT_SEGMENT_LAYOUT, file: lobs}

  - name: a column, and a row, that the table does not have
    rules: *segments
    patch:
      - {add: fleet_lobseg_1/content/schema0/table0/lob4/record0.bin, text: x}
      - {add: fleet_lobseg_1/content/schema0/table0/lob3/record2.bin, text: x}
    expect:
      - {rule: PILOT_SEGMENT_CELL, message: no column}
      - {rule: PILOT_SEGMENT_CELL, message: row 3}

  - name: two segments have a LOB for one cell
    rules: *segments
    patch: [{add: fleet_lobseg_1/content/schema0/table0/lob3/record0.bin, text: x}]
    expect:
      - {rule: PILOT_SEGMENT_CELL, count: 1, message: same cell}
