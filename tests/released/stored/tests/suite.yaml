name: A stored suite
description: Every key of a suite
profile: ../layer.rules
package: ../package
rules: [OWN_F?LES, "OWN_[R]ECORD", SIDE_*]
params: {year: 2020}
reseal: true
cases:
  - name: every outcome
    description: The package as it is
    expect:
      - {rule: OWN_OPERATORS, outcome: passed}
      - {rule: OWN_PATHS, outcome: passed}
      - {rule: OWN_FUNCTIONS, outcome: passed}
      - {rule: OWN_EDITOR, outcome: failed}
      - {rule: OWN_IDLE, outcome: not-applicable}
      - {rule: OWN_OPEN, outcome: not-checked}
      - {rule: OWN_MANUAL, outcome: manual}
      - {rule: BASE_OLD, outcome: disabled}
      - {rule: BASE_STATUS, severity: error, file: METS.xml, line: 2, count: 1, message: "NEW, REPLACEMENT, SUPPLEMENT"}
      - {rule: BASE_OFF, severity: info}
  - name: set
    patch: &wrong-size [{set: //file/@SIZE, to: 1}]
    expect: [{rule: OWN_FILES, severity: warning, message: '{size} is "8"'}]
  - name: remove, after a list in the list
    patch: [*wrong-size, {remove: //FLocat}]
    expect: [{rule: OWN_FILES, message: no location}]
  - name: append, before and after
    patch:
      - {append: //fileGrp, xml: <file/>}
      - {before: "//file[@ID]", xml: <file/>}
      - {after: "//file[@ID]", xml: <file/>, in: METS.xml}
    expect: [{rule: OWN_FILES, count: 3}]
  - name: replace
    patch:
      - {replace: //year, xml: <year>1</year>, in: record.xml}
      - {replace: //dc:title, with: <dc:title>Charts</dc:title>, in: record.xml}
    expect: [{rule: OWN_RECORD, message: Charts is of 1}]
  - &edited
    name: edit, resealed
    patch: [{edit: data/notes.txt, find: one, with: three}]
    expect: [{rule: OWN_FILES, outcome: passed}]
  - <<: *edited
    name: edit, not resealed
    reseal: false
    expect: [{rule: OWN_FILES, message: the checksum differs}, {rule: OWN_FILES, severity: warning}]
  - name: add
    patch:
      - {add: a.txt, text: ""}
      - {add: empty/}
      - {add: a.note, base64: PGEvPg==}
      - {add: records/a/b.xml, from: ../package/record.xml}
    params: {year: 2021}
    expect:
      - {rule: SIDE_FILES, file: a.txt, severity: warning}
      - OWN_COVER
      - {rule: OWN_RECORD, file: a.note}
      - {rule: OWN_RECORD, file: record.xml}
      - {rule: OWN_RECORD, file: records/a/b.xml}
  - name: delete
    patch: [{delete: data/notes.txt}]
    expect: [{rule: OWN_FILES, message: is missing}]
  - name: move and copy
    patch: [{move: data/notes.txt, to: notes.txt}, {copy: notes.txt, to: data/NOTES.txt}]
    expect: [{rule: OWN_FILES, message: is case}]
  - name: inside a SIARD file
    patch: [{set: "(//table/name)[1]", to: FORBIDDEN, in: data/harbour.siard!/header/metadata.xml}]
    expect: [{rule: OWN_DATABASE, file: data/harbour.siard!/header/metadata.xml, count: 1}]
  - name: files, under a built-in profile too
    profile: [mets, ../layer.rules]
    folder: renamed
    rules: [BASE_ID]
    files:
      METS.xml: {from: ../package/METS.xml}
      a.txt: text
      b.txt: {base64: YQ==}
    expect: [{rule: BASE_ID, message: the folder is `renamed`}]
  - name: a package of the case's own
    package: ../package/data/harbour.siard
    expect: [{rule: OWN_DATABASE, outcome: passed}]
