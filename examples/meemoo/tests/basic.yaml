# The rules on one document alone have their examples beside them.
profile: ../profile.rules
package: lighthouse
rules: [MEEMOO_*, PREMIS_*, SIP*]
cases:
  - name: a package that conforms, with none of the optional folders
    rules: ["*"]
    expect:
      - {rule: CSIPSTR15, severity: warning}
      - {rule: CSIPSTR16, severity: warning}
      - {rule: CSIP8, severity: warning}
      - {rule: CSIP60, severity: warning}
      - {rule: CSIP113, severity: warning}
      - {rule: MEEMOO_LINK, outcome: passed}
      - {rule: PREMIS_DIGEST, outcome: passed}

  - name: a description under another name is still read
    patch:
      - {move: &description metadata/descriptive/dc+schema.xml, to: metadata/descriptive/dc.xml}
      - {set: //dcterms:identifier, to: other, in: metadata/descriptive/dc.xml}
    expect:
      - {rule: MEEMOO_METADATA, count: 2}
      - {rule: MEEMOO_LINK, message: "`entity`"}

  - name: further metadata
    patch:
      - {add: metadata/other/notes.txt, text: x}
      - {add: metadata/preservation/events.xml, text: <events/>}
      - {copy: *description, to: representations/scan/metadata/descriptive/dc.xml}
    expect: [{rule: MEEMOO_METADATA, count: 3}]

  - name: a second representation
    patch: [{add: representations/copy/data/pages/1.txt, text: x}]
    expect:
      - {rule: MEEMOO_REPRESENTATION, count: 4}
      - {rule: MEEMOO_METADATA, message: lacks `premis.xml`}

  - name: the representation's folder is not named after its METS
    patch: [{set: /mets/@OBJID, to: copy, in: representations/scan/METS.xml}]
    expect: [{rule: MEEMOO_REPRESENTATION, message: expected `scan`}]

  - name: a file that only the package METS lists
    patch:
      - {add: representations/scan/data/back.svg, text: <svg/>}
      - {append: //fileGrp, xml: '<file><FLocat xlink:href="representations/scan/data/back.svg"/></file>'}
    expect: [MEEMOO_FILES, MEEMOO_REPRESENTATION, MEEMOO_FILE_OBJECTS]

  - name: no entity
    patch: [{remove: //object, in: &entity metadata/preservation/premis.xml}]
    expect: [{rule: MEEMOO_ENTITY, count: 1, message: 0 intellectual entities}]

  - name: no representation object
    patch: [{remove: "//object[1]", in: &files representations/scan/metadata/preservation/premis.xml}]
    expect: [{rule: MEEMOO_ENTITY, count: 1, message: 0 representations}]

  - name: relationships that lead nowhere
    patch:
      - {set: //relatedObjectIdentifierValue, to: other, in: *entity}
      - {set: //relatedObjectIdentifierValue, to: other, in: *files}
    expect: [{rule: MEEMOO_ENTITY, count: 4}]

  - name: types are read whatever their prefix
    patch:
      - {edit: *files, find: 'xsi:type="', with: 'xmlns:p="http://www.loc.gov/premis/v3" xsi:type="p:'}
    expect: [{rule: MEEMOO_FILE_OBJECTS, outcome: passed}]

  - name: a file without a size
    patch: [{remove: //size, in: *files}]
    expect: [MEEMOO_FILE_OBJECTS]

  - name: another algorithm
    patch:
      - {replace: //messageDigestAlgorithm, xml: <messageDigestAlgorithm>SHA-1</messageDigestAlgorithm>, in: *files}
    expect: [{rule: MEEMOO_FILE_OBJECTS, count: 2}, PREMIS_DIGEST]
