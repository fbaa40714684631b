profile: mets
package: ../../../examples/harbour
rules: [PACKAGE_*, METS_*]
cases:
  - name: the example package is sound
    expect: []

  - name: a file that no METS lists fails its CRC
    package: wrong-crc.zip
    rules: [PACKAGE_*]
    expect: [{rule: PACKAGE_READABLE, severity: error, file: unlisted.txt, count: 1, message: CRC}]

  - name: each ill-formed METS file is reported in its own file
    rules: [METS_WELL_FORMED]
    patch:
      - {add: METS.xml, text: "<mets>\n<metsHdr>\n</mets>"}
      - {add: representations/rep1/METS.xml, text: ""}
    expect:
      - {rule: METS_WELL_FORMED, file: METS.xml, line: 3, message: "found `</mets>`, expected `</metsHdr>`"}
      - {rule: METS_WELL_FORMED, file: representations/rep1/METS.xml, message: "the file is empty"}

  - name: a wrong root element gives one finding
    patch:
      - {edit: METS.xml, find: 'xmlns="http://www.loc.gov/METS/"', with: 'xmlns="http://www.loc.gov/METS/v2"'}
    expect:
      - {rule: METS_ROOT, count: 1, message: "the namespace `http://www.loc.gov/METS/v2`"}

  - name: an unknown element gives one finding, whatever it holds
    patch:
      - {append: /mets/metsHdr, xml: '<Agent ROLE="x" size="1"><name>Example Port Authority</name></Agent>'}
    expect:
      - {rule: METS_ELEMENT_KNOWN, count: 1, message: "which takes only `agent`, `altRecordID`, `metsDocumentID`"}

  - name: a dangling FILEID
    patch:
      - {set: "(//fptr)[1]/@FILEID", to: nowhere}
    expect:
      - {rule: METS_IDREF, count: 1, message: "`nowhere`"}

  - name: a repeated ID names the line of the first
    patch:
      - {set: /mets/amdSec/@ID, to: ip-dmd}
    expect:
      - {rule: METS_ID_UNIQUE, count: 1, message: "`ip-dmd` is already used on line"}

  - name: two METS files may use the same ID
    patch:
      - {set: /mets/@ID, to: same}
      - {set: /mets/@ID, to: same, in: representations/rep1/METS.xml}
    expect: []

  - name: a logical map without ID, an ADMID that names the amdSec, and all kinds of administrative metadata
    patch:
      - {set: /mets/amdSec/@ID, to: all}
      - {before: /mets/amdSec/digiprovMD, xml: '<techMD ID="t"/><rightsMD ID="r"/><sourceMD ID="s"/>'}
      - {append: /mets, xml: '<structMap TYPE="LOGICAL"><div ADMID="all t r s"/></structMap>'}
    expect: []

  - name: junk is named for what it is, and a junk folder once
    patch:
      - {add: .DS_Store, text: x}
      - {add: documentation/Thumbs.db, text: x}
      - {add: __MACOSX/documentation/._a.txt, text: x}
    expect:
      - {rule: PACKAGE_JUNK, severity: warning, file: .DS_Store, message: Finder}
      - {rule: PACKAGE_JUNK, file: documentation/Thumbs.db, message: thumbnail cache}
      - {rule: PACKAGE_JUNK, file: __MACOSX, count: 1, message: resource forks}

  - name: a mistyped XLink namespace gives one finding that names it
    patch:
      - {edit: METS.xml, find: '"http://www.w3.org/1999/xlink"', with: '"http://www.w3.org/1999/XLink"'}
    expect:
      - {rule: METS_NAMESPACE, severity: error, count: 1, message: "`http://www.w3.org/1999/XLink`, expected"}
