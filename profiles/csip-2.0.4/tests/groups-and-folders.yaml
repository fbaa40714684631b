profile: csip-2.0.4
package: ferry
rules: [CSIP*, REF_*]
cases:
  - name: there is no documentation, and no group for it
    patch: [{remove: '//fileGrp[@ID="docs"] | //div[@ID="docs-div"]'}, {delete: documentation}]
    expect: [{rule: CSIP60, severity: warning}, CSIPSTR16]
  - name: there are no schemas, and no group for them
    patch: [{remove: '//fileGrp[@ID="schemas"] | //div[@ID="schemas-div"]'}, {delete: schemas}]
    expect: [{rule: CSIP113, severity: warning}, CSIPSTR15]
  - name: there are no representations, and no group for them
    patch: [{remove: '//fileGrp[@ID="rep1"] | //div[@ID="rep1-div"]'}, {delete: representations}]
    expect: [CSIPSTR9]
  - name: the Documentation group lists none of the documentation
    patch: [{remove: '//file[@ID="docs-file"]'}]
    expect: [{rule: CSIP60, severity: error, file: documentation/about.txt}, CSIP58, CSIP66]
  - name: the Documentation group leaves one file out
    patch: [{add: documentation/more.txt, text: text}]
    expect: [{rule: CSIP58, severity: warning}]
  - name: the Schemas group leaves one schema out
    patch: [{add: schemas/more.xsd, text: "<schema/>"}]
    expect: [{rule: CSIP113, severity: error, file: schemas/more.xsd}, CSIP58]
  - name: documentation is in a group of another kind
    rules: [CSIP60]
    patch:
      - {add: documentation/more.txt, text: text}
      - {append: '//fileGrp[@ID="schemas"]', xml: '<file><FLocat xlink:href="documentation/more.txt"/></file>'}
    expect: [{rule: CSIP60, severity: error, count: 1}]
  - name: a representation without a METS is in no group
    rules: [CSIP114]
    patch: [{add: representations/rep2/data/log.txt, text: text}]
    expect: [{rule: CSIP114, severity: error, file: METS.xml, message: representations/rep2}]
  - name: a USE in lower case does not also fault its pointer
    patch: [{set: '//fileGrp[@ID="rep1"]/@USE', to: representations/rep1}]
    expect: [{rule: CSIP64, severity: error, message: differs in case}, CSIP114]
  - name: a group is named after another representation
    rules: [CSIP64]
    patch: [{add: representations/rep2/}, {set: '//fileGrp[@ID="rep1"]/@USE', to: Representations/rep2}]
    expect: [{rule: CSIP64, severity: error, message: "files of `representations/rep1`"}]
  - name: a nested group is named after another representation
    rules: [CSIP64]
    patch:
      - {add: representations/rep2/}
      - {edit: representations/rep1/METS.xml, find: "<file ", with: '<fileGrp USE="Representations/rep2"><file '}
      - {edit: representations/rep1/METS.xml, find: "</file>", with: "</file></fileGrp>"}
    expect: [{rule: CSIP64, severity: error}]
  - name: a content group lists a file of the package
    rules: [CSIP64, CSIP_OWN_FILES]
    patch: [{set: "//FLocat/@xlink:href", to: ../../documentation/about.txt, in: representations/rep1/METS.xml}]
    expect: [{rule: CSIP64, severity: warning}, {rule: CSIP_OWN_FILES, message: outside this representation}]
  - name: the package METS lists a representation's content beside its METS
    rules: [CSIP_OWN_FILES]
    patch:
      - append: '//fileGrp[@ID="rep1"]'
        xml: '<file><FLocat xlink:href="representations/rep1/data/timetable.csv"/></file>'
    expect: [{rule: CSIP_OWN_FILES, message: lists 2 files}]
  - name: the package METS refers to a representation's preservation metadata
    rules: [CSIP_OWN_FILES]
    patch: [{set: "//digiprovMD/mdRef/@xlink:href", to: representations/rep1/metadata/preservation/premis.xml}]
    expect: [{rule: CSIP_OWN_FILES, message: preservation metadata}]
  - name: a carried schema is referred to by its path
    patch: [{set: "/mets/@xsi:schemaLocation", to: "urn:a schemas/timetable.xsd urn:b https://example.org/b.xsd"}]
    expect: []
  - name: a carried schema is referred to by a URL
    patch: [{set: "/mets/@xsi:schemaLocation", to: "urn:a https://example.org/timetable.xsd"}]
    expect: [{rule: CSIP_SCHEMA_LOCATION, severity: warning, message: "`schemas/timetable.xsd`"}]
  - name: a division has no label
    patch: [{append: //structMap/div, xml: '<div ID="more"/>'}]
    expect: [{rule: CSIP_OWN_DIVISIONS, severity: warning}]
