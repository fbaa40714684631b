profile: harbour.rules
package: ../../../examples/harbour
rules: [SIARD_*]
cases:
  - name: no SIARD file
    patch:
      - {delete: representations/rep1/data/harbour.siard}
    expect:
      - {rule: SIARD_15, message: "holds no file"}

  - name: the SIARD file has another extension
    patch:
      - {move: representations/rep1/data/harbour.siard, to: representations/rep1/data/harbour.zip}
    expect:
      - {rule: SIARD_15}

  - name: the extension is in upper case
    patch:
      - {move: representations/rep1/data/harbour.siard, to: representations/rep1/data/harbour.SIARD}
    expect:
      - {rule: SIARD_15}

  - name: the SIARD file is in a subfolder
    patch:
      - {move: representations/rep1/data/harbour.siard, to: representations/rep1/data/db/harbour.siard}
    expect:
      - {rule: SIARD_15}

  - name: two SIARD files
    rules: [SIARD_15]
    patch:
      - add: representations/rep1/data/second.siard
        from: "../../../examples/harbour/representations/rep1/data/harbour.siard"
    expect:
      - {rule: SIARD_15, message: "2 SIARD files"}

  - name: every declaration names another version
    patch:
      - {set: "//fileGrp[@ID='ip-rep1']/@csip:OTHERCONTENTINFORMATIONTYPE", to: SIARD_2.1}
      - {set: /mets/@csip:OTHERCONTENTINFORMATIONTYPE, to: SIARD_2.1, in: representations/rep1/METS.xml}
      - set: "//file[@ID='rep1-data-0']/@csip:OTHERCONTENTINFORMATIONTYPE"
        to: SIARD_2.1
        in: representations/rep1/METS.xml
    expect:
      - {rule: SIARD_16, count: 1, message: "is SIARD 2.2"}

  - name: the file's entry names another version
    patch:
      - set: "//file[@ID='rep1-data-0']/@csip:OTHERCONTENTINFORMATIONTYPE"
        to: SIARD_2.1
        in: representations/rep1/METS.xml
    expect:
      - {rule: SIARD_13}
      - {rule: SIARD_16, message: "`SIARD_2.1`"}

  - name: the version comes from the attribute, not from the namespace
    rules: [SIARD_16]
    patch:
      - {set: /siardArchive/@version, to: "2.1", in: representations/rep1/data/harbour.siard!/header/metadata.xml}
    expect:
      - {rule: SIARD_16, message: "is SIARD 2.1"}

  - name: a 7-Zip archive is no SIARD file
    profile: cits-siard-1.0-representation
    rules: [SIARD_15, SIARD_16, SIARD_17]
    patch:
      - {delete: representations/rep1/data/harbour.siard}
      - {add: representations/rep1/data/harbour.siard, base64: "N3q8ryccAAQAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA="}
    expect:
      - {rule: SIARD_16, severity: error, message: "7-Zip"}
      - {rule: SIARD_17, severity: warning}

  - name: ill-formed metadata leaves the version folder
    profile: cits-siard-1.0-representation
    rules: [SIARD_15, SIARD_16, SIARD_17]
    patch:
      - {edit: representations/rep1/data/harbour.siard!/header/metadata.xml, find: "</dbname>", with: ""}
    expect:
      - {rule: SIARD_17, severity: warning}
      - {rule: SIARD_16, outcome: passed}

  - name: an invalid SIARD file is a warning
    profile: cits-siard-1.0-representation
    rules: [SIARD_15, SIARD_16, SIARD_17]
    patch:
      - {remove: /siardArchive/dataOwner, in: representations/rep1/data/harbour.siard!/header/metadata.xml}
    expect:
      - {rule: SIARD_17, severity: warning}

  - name: a valid SIARD file
    profile: cits-siard-1.0-representation
    rules: [SIARD_17]
    expect:
      - {rule: SIARD_17, outcome: passed}

  - name: no validation report
    patch:
      - {delete: representations/rep1/documentation/validation_report.txt}
    expect:
      - {rule: SIARD_18, severity: warning}

  - name: the report is in the package's documentation
    patch:
      - {move: representations/rep1/documentation/validation_report.txt, to: documentation/validation/harbour.log}
    expect: []

  - name: the report has a local name
    params: {validation-report-pattern: pruefbericht}
    patch:
      - move: representations/rep1/documentation/validation_report.txt
        to: representations/rep1/documentation/pruefbericht.txt
    expect: []

  - name: the file is named after its dbname
    profile: cits-siard-1.0-representation
    expect:
      - {rule: SIARD_19, severity: info}

  - name: the file has a name of its own
    profile: cits-siard-1.0-representation
    patch:
      - {set: /siardArchive/dbname, to: PORTDB01, in: representations/rep1/data/harbour.siard!/header/metadata.xml}
    expect: []

  - name: a split file
    patch:
      - {move: representations/rep1/data/harbour.siard, to: representations/rep1/data/harbour.siard_part001}
      - {add: representations/rep1/data/harbour.siard_part002, text: ""}
      - set: "//file[@ID='rep1-data-0']//@xlink:href"
        to: data/harbour.siard_part001
        in: representations/rep1/METS.xml
    expect:
      - {rule: SIARD_19a, outcome: passed}
      - {rule: SIARD_16, outcome: passed}

  - name: every part of a split file is marked
    patch:
      - {move: representations/rep1/data/harbour.siard, to: representations/rep1/data/harbour.siard_part001}
      - {add: representations/rep1/data/harbour.siard_part002, text: ""}
      - set: "//file[@ID='rep1-data-0']//@xlink:href"
        to: data/harbour.siard_part001
        in: representations/rep1/METS.xml
      - append: "//fileGrp[@USE='data']"
        xml: '<file csip:OTHERCONTENTINFORMATIONTYPE="SIARD_2.2"><FLocat xlink:href="data/harbour.siard_part002"/></file>'
        in: representations/rep1/METS.xml
    expect: []

  - name: a part is missing
    rules: [SIARD_19a]
    patch:
      - {move: representations/rep1/data/harbour.siard, to: representations/rep1/data/harbour.siard_part001}
      - {add: representations/rep1/data/harbour.siard_part003, text: ""}
      - set: "//file[@ID='rep1-data-0']//@xlink:href"
        to: data/harbour.siard_part001
        in: representations/rep1/METS.xml
    expect:
      - {rule: SIARD_19a, severity: error, message: "_part002` is missing"}

  - name: parts are numbered from 000
    rules: [SIARD_19a]
    patch:
      - {move: representations/rep1/data/harbour.siard, to: representations/rep1/data/harbour.siard_part000}
      - {add: representations/rep1/data/harbour.siard_part001, text: ""}
      - set: "//file[@ID='rep1-data-0']//@xlink:href"
        to: data/harbour.siard_part000
        in: representations/rep1/METS.xml
    expect:
      - {rule: SIARD_19a, count: 1, message: "_part000"}

  - name: parts have one digit
    rules: [SIARD_19a]
    patch:
      - {move: representations/rep1/data/harbour.siard, to: representations/rep1/data/harbour.siard_part1}
      - {add: representations/rep1/data/harbour.siard_part2, text: ""}
      - {set: "//file[@ID='rep1-data-0']//@xlink:href", to: data/harbour.siard_part1, in: representations/rep1/METS.xml}
    expect:
      - {rule: SIARD_19a, count: 2}

  - name: a part is in another folder
    rules: [SIARD_19a]
    patch:
      - {move: representations/rep1/data/harbour.siard, to: representations/rep1/data/harbour.siard_part001}
      - set: "//file[@ID='rep1-data-0']//@xlink:href"
        to: data/harbour.siard_part001
        in: representations/rep1/METS.xml
      - {add: representations/rep1/data/more/harbour.siard_part002, text: ""}
    expect:
      - {rule: SIARD_19a, message: data/more}

  - name: a split file before SIARD 2.2
    rules: [SIARD_19a]
    patch:
      - {move: representations/rep1/data/harbour.siard, to: representations/rep1/data/harbour.siard_part001}
      - set: "//file[@ID='rep1-data-0']//@xlink:href"
        to: data/harbour.siard_part001
        in: representations/rep1/METS.xml
      - {set: "//fileGrp[@ID='ip-rep1']/@csip:OTHERCONTENTINFORMATIONTYPE", to: SIARD_2.1}
      - {set: /mets/@csip:OTHERCONTENTINFORMATIONTYPE, to: SIARD_2.1, in: representations/rep1/METS.xml}
      - set: "//file[@ID='rep1-data-0']/@csip:OTHERCONTENTINFORMATIONTYPE"
        to: SIARD_2.1
        in: representations/rep1/METS.xml
    expect:
      - {rule: SIARD_19a, message: "does not allow"}

  - name: a mapping file
    patch:
      - add: representations/rep1/data/mapping.txt
        text: "harbour_lobs/s0_t0_c3/seg_0/ file://store.example.org/lobs/\r\n"
    expect:
      - {rule: SIARD_19b, outcome: passed}

  - name: a mapping file in the LOB folder
    rules: [SIARD_19b]
    patch:
      - add: representations/rep1/data/harbour_lobs/mapping.txt
        text: "harbour_lobs/s0_t0_c3/seg_0/ file://store.example.org/lobs/\r\n"
    expect:
      - {rule: SIARD_19b, severity: error}

  - name: a mapping file in the documentation
    patch:
      - add: representations/rep1/documentation/mapping.txt
        text: "harbour_lobs/s0_t0_c3/seg_0/ file://store.example.org/lobs/\r\n"
    expect:
      - {rule: SIARD_19b}

  - name: a mapping file under another name
    patch:
      - add: representations/rep1/data/segments.txt
        text: "harbour_lobs/s0_t0_c3/seg_0/ file://store.example.org/lobs/\r\n"
    expect:
      - {rule: SIARD_19b, message: segments.txt}

  - name: a mapping of something else in the documentation
    patch:
      - {add: representations/rep1/documentation/mapping.txt, text: "VESSEL.NAME was SHIP.TITLE"}
    expect: []

  - name: a mapping line without a URI
    patch:
      - add: representations/rep1/data/mapping.txt
        text: "harbour_lobs/s0_t0_c3/seg_0/ file://store.example.org/lobs/\r\nharbour_lobs/s0_t0_c3/seg_1/\n"
    expect:
      - {rule: SIARD_19b, line: 2, count: 1}

  - name: a copy of the mapping file in the documentation
    patch:
      - add: representations/rep1/data/mapping.txt
        text: "harbour_lobs/s0_t0_c3/seg_0/ file://store.example.org/lobs/\n"
      - {copy: representations/rep1/data/mapping.txt, to: documentation/at_source.txt}
    expect:
      - {rule: SIARD_19b, outcome: passed}
