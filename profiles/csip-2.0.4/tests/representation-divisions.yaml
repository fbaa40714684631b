profile: csip-2.0.4
package: ferry
rules: [CSIP*, REF_*]
cases:
  - name: a representation has no division
    patch: [{remove: '//div[@ID="rep1-div"]'}]
    expect:
      - {rule: CSIP105, severity: warning}
      - {rule: CSIP107, severity: warning}
      - {rule: CSIP108, severity: error}
      - {rule: CSIP109, severity: error}
  - name: a representation is only reached by a file pointer
    patch:
      - {remove: //mptr}
      - {set: '//div[@ID="rep1-div"]/@LABEL', to: Representations}
      - {append: '//div[@ID="rep1-div"]', xml: '<fptr FILEID="rep1"/>'}
    expect:
      - {rule: CSIP105, severity: warning}
      - {rule: CSIP107, severity: warning}
  - name: a representation without a METS needs no METS pointer
    patch:
      - {delete: representations/rep1/METS.xml}
      - {delete: representations/rep1/metadata/descriptive}
      - {delete: representations/rep1/metadata/preservation}
      - {remove: //mptr}
      - {append: '//div[@ID="rep1-div"]', xml: '<div LABEL="Representations/rep1/data"><fptr FILEID="rep1"/></div>'}
      - {set: '//fileGrp[@ID="rep1"]//@xlink:href', to: representations/rep1/data/timetable.csv}
      - {set: '//fileGrp[@ID="rep1"]/file/@SIZE', to: "30"}
      - {set: '//fileGrp[@ID="rep1"]/file/@MIMETYPE', to: text/csv}
      - {set: '//fileGrp[@ID="rep1"]/file/@CHECKSUM', to: "1add1b5330e4af480762ce67124fc1fb"}
      - {add: representations/rep1/metadata/}
    expect: [{rule: CSIPSTR12, severity: warning}]
  - name: a division names a representation that is not there
    patch: [{after: '//div[@ID="rep1-div"]', xml: '<div ID="more" LABEL="Representations/rep2"/>'}]
    expect:
      - {rule: CSIP105, severity: warning}
      - {rule: CSIP107, severity: error}
  - name: the division has no ID
    patch: [{remove: '//div[@ID="rep1-div"]/@ID'}]
    expect: [{rule: CSIP106, severity: error}]
  - name: the division repeats an ID
    patch:
      - {set: /mets/metsHdr/@ID, to: twice}
      - {set: '//div[@ID="rep1-div"]/@ID', to: twice}
    expect: [{rule: CSIP106, severity: error, message: "already used"}]
  - name: the division has no label
    patch: [{remove: '//div[@ID="rep1-div"]/@LABEL'}]
    expect: [{rule: CSIP107, severity: error}]
  - name: the label is no path
    patch: [{set: '//div[@ID="rep1-div"]/@LABEL', to: rep1}]
    expect: [{rule: CSIP107, severity: error, message: "`rep1`"}]
  - name: the label is the path of the METS file
    patch: [{set: '//div[@ID="rep1-div"]/@LABEL', to: representations/rep1/METS.xml}]
    expect: []
  - name: the pointer has no title
    patch: [{remove: "//mptr/@xlink:title"}]
    expect:
      - {rule: CSIP108, severity: error, count: 1}
      - {rule: CSIP109, severity: error, count: 1}
  - name: the title is misspelt
    patch: [{set: "//mptr/@xlink:title", to: Rep1}]
    expect: [{rule: CSIP108, severity: error, count: 1, message: "the nearest is `rep1`"}]
  - name: the division lies too deep
    patch:
      - {edit: METS.xml, find: '<div ID="rep1-div"', with: '<div ID="all" LABEL="Representations"><div ID="rep1-div"'}
      - {edit: METS.xml, find: "</structMap>", with: "</div></structMap>"}
    expect:
      - {rule: CSIP105, severity: warning, file: METS.xml, message: "no division of its own"}
      - {rule: CSIP107, severity: warning}
  - name: the title names a group of another kind
    patch: [{set: "//mptr/@xlink:title", to: docs}]
    expect:
      - {rule: CSIP108, severity: error, count: 1}
      - {rule: CSIP109, severity: error, count: 1}
  - name: the title names another representation's group
    rules: [CSIP108]
    patch:
      - {add: representations/rep2/METS.xml, from: ferry/representations/rep1/METS.xml}
      - append: //fileSec
        xml: '<fileGrp ID="rep2" USE="Representations"><file><FLocat xlink:href="representations/rep2/METS.xml"/></file></fileGrp>'
      - {set: "//mptr/@xlink:title", to: rep2}
      - {append: '//div[@ID="rep1-div"]', xml: '<fptr FILEID="rep1"/>'}
    expect: [{rule: CSIP108, severity: error, message: "does not list"}]
  - name: the division has two pointers
    patch:
      - append: '//div[@ID="rep1-div"]'
        xml: '<mptr LOCTYPE="URL" xlink:type="simple" xlink:href="representations/rep1/METS.xml" xlink:title="rep1"/>'
    expect: [{rule: CSIP109, severity: error}]
  - name: the division has no pointer
    patch: [{remove: //mptr}]
    expect:
      - {rule: CSIP108, severity: error}
      - {rule: CSIP109, severity: error}
  - name: the pointer has no href
    patch: [{remove: "//mptr/@xlink:href"}]
    expect: [{rule: CSIP110, severity: error}]
  - name: the pointer has an href that names no file
    patch: [{set: "//mptr/@xlink:href", to: lost.xml}]
    expect: [{rule: CSIP110, severity: error, message: "names no file"}]
  - name: the pointer has an href with backslashes
    patch: [{set: "//mptr/@xlink:href", to: 'representations\rep1\METS.xml'}]
    expect: [{rule: CSIP110, severity: warning}]
  - name: the pointer leads to another file
    patch: [{set: "//mptr/@xlink:href", to: documentation/about.txt}]
    expect: [{rule: CSIP110, severity: error, message: "not a representation METS"}]
  - name: the pointer and the label disagree
    patch: [{set: '//div[@ID="rep1-div"]/@LABEL', to: Representations/rep2}]
    expect:
      - {rule: CSIP110, severity: error, message: "labelled `Representations/rep2`"}
      - {rule: CSIP105, severity: warning}
      - {rule: CSIP107, severity: error}
  - name: the pointer has no xlink:type
    patch: [{remove: "//mptr/@xlink:type"}]
    expect: [{rule: CSIP111, severity: error}]
  - name: the pointer has a wrong xlink:type
    patch: [{set: "//mptr/@xlink:type", to: locator}]
    expect: [{rule: CSIP111, severity: error, message: "`locator`"}]
  - name: the pointer has no LOCTYPE
    patch: [{remove: //mptr/@LOCTYPE}]
    expect: [{rule: CSIP112, severity: error}]
  - name: the pointer has a wrong LOCTYPE
    patch: [{set: //mptr/@LOCTYPE, to: URN}]
    expect: [{rule: CSIP112, severity: error, message: "`URN`"}]
  - name: a representation has two divisions
    patch:
      - after: '//div[@ID="rep1-div"]'
        xml: '<div ID="again" LABEL="Representations/Rep1"><mptr LOCTYPE="URL" xlink:type="simple"
          xlink:href="representations/rep1/METS.xml" xlink:title="rep1"/></div>'
    expect: [{rule: CSIP105, severity: warning, count: 1, message: already}]
  - name: a pointer that lies too deep leads nowhere
    patch:
      - {edit: METS.xml, find: '<div ID="rep1-div"', with: '<div ID="all" LABEL="Representations"><div ID="rep1-div"'}
      - {edit: METS.xml, find: "</structMap>", with: "</div></structMap>"}
      - {set: "//mptr/@xlink:href", to: representations/gone/METS.xml}
    expect: [{rule: CSIP110, severity: error}, CSIP105, CSIP107]
  - name: a deeper pointer names another package
    patch: [{append: '//div[@ID="rep1-div"]', xml: '<div><mptr LOCTYPE="URN" xlink:href="urn:example:segment"/></div>'}]
    expect: [{rule: CSIP_OTHER_PACKAGES, outcome: manual}]
