profile: mets
package: every-element
rules: [METS_*]
cases:
  - name: every element of METS in its place
    expect: []

  - name: agent/@ROLE has an unlisted value
    patch: [{set: "//agent/@ROLE", to: odd}]
    expect: [{rule: METS_VALUE_LISTED, count: 1, message: "`ROLE` is `odd`"}]

  - name: agent/@TYPE has an unlisted value
    patch: [{set: "//agent/@TYPE", to: odd}]
    expect: [{rule: METS_VALUE_LISTED, count: 1, message: "`TYPE` is `odd`"}]

  - name: FLocat/@LOCTYPE has an unlisted value
    patch: [{set: "//FLocat/@LOCTYPE", to: odd}]
    expect: [{rule: METS_VALUE_LISTED, count: 1, message: "`LOCTYPE` is `odd`"}]

  - name: mdRef/@MDTYPE has an unlisted value
    patch: [{set: "//mdRef/@MDTYPE", to: odd}]
    expect: [{rule: METS_VALUE_LISTED, count: 1, message: "`MDTYPE` is `odd`"}]

  - name: fileGrp/file/@CHECKSUMTYPE has an unlisted value
    patch: [{set: "//fileGrp/file/@CHECKSUMTYPE", to: odd}]
    expect: [{rule: METS_VALUE_LISTED, count: 1, message: "`CHECKSUMTYPE` is `odd`"}]

  - name: stream/@BETYPE has an unlisted value
    patch: [{set: "//stream/@BETYPE", to: odd}]
    expect: [{rule: METS_VALUE_LISTED, count: 1, message: "`BETYPE` is `odd`"}]

  - name: transformFile/@TRANSFORMTYPE has an unlisted value
    patch: [{set: "//transformFile/@TRANSFORMTYPE", to: odd}]
    expect: [{rule: METS_VALUE_LISTED, count: 1, message: "`TRANSFORMTYPE` is `odd`"}]

  - name: par/area/@SHAPE has an unlisted value
    patch: [{set: "//par/area/@SHAPE", to: odd}]
    expect: [{rule: METS_VALUE_LISTED, count: 1, message: "`SHAPE` is `odd`"}]

  - name: par/area/@BETYPE has an unlisted value
    patch: [{set: "//par/area/@BETYPE", to: odd}]
    expect: [{rule: METS_VALUE_LISTED, count: 1, message: "`BETYPE` is `odd`"}]

  - name: par/area/@EXTTYPE has an unlisted value
    patch: [{set: "//par/area/@EXTTYPE", to: odd}]
    expect: [{rule: METS_VALUE_LISTED, count: 1, message: "`EXTTYPE` is `odd`"}]

  - name: smLinkGrp/@ARCLINKORDER has an unlisted value
    patch: [{set: "//smLinkGrp/@ARCLINKORDER", to: odd}]
    expect: [{rule: METS_VALUE_LISTED, count: 1, message: "`ARCLINKORDER` is `odd`"}]

  - name: FLocat/@xlink:type has an unlisted value
    patch: [{set: "//FLocat/@xlink:type", to: odd}]
    expect: [{rule: METS_VALUE_LISTED, count: 1, message: "`xlink:type` is `odd`"}]

  - name: smLinkGrp/@xlink:type has an unlisted value
    patch: [{set: "//smLinkGrp/@xlink:type", to: odd}]
    expect: [{rule: METS_VALUE_LISTED, count: 1, message: "`xlink:type` is `odd`"}]

  - name: smLocatorLink[1]/@xlink:type has an unlisted value
    patch: [{set: "//smLocatorLink[1]/@xlink:type", to: odd}]
    expect: [{rule: METS_VALUE_LISTED, count: 1, message: "`xlink:type` is `odd`"}]

  - name: smArcLink/@xlink:type has an unlisted value
    patch: [{set: "//smArcLink/@xlink:type", to: odd}]
    expect: [{rule: METS_VALUE_LISTED, count: 1, message: "`xlink:type` is `odd`"}]

  - name: mdRef/@xlink:show has an unlisted value
    patch: [{set: "//mdRef/@xlink:show", to: odd}]
    expect: [{rule: METS_VALUE_LISTED, count: 1, message: "`xlink:show` is `odd`"}]

  - name: mdRef/@xlink:actuate has an unlisted value
    patch: [{set: "//mdRef/@xlink:actuate", to: odd}]
    expect: [{rule: METS_VALUE_LISTED, count: 1, message: "`xlink:actuate` is `odd`"}]

  - name: sourceMD/@ID is missing
    patch: [{remove: "//sourceMD/@ID"}]
    expect: [{rule: METS_ATTRIBUTE_REQUIRED, count: 1, message: "ID"}]

  - name: mechanism/@LOCTYPE is missing
    patch: [{remove: "//mechanism/@LOCTYPE"}]
    expect: [{rule: METS_ATTRIBUTE_REQUIRED, count: 1, message: "LOCTYPE"}]

  - name: mdRef/@MDTYPE is missing
    patch: [{remove: "//mdRef/@MDTYPE"}]
    expect: [{rule: METS_ATTRIBUTE_REQUIRED, count: 1, message: "MDTYPE"}]

  - name: agent/@ROLE is missing
    patch: [{remove: "//agent/@ROLE"}]
    expect: [{rule: METS_ATTRIBUTE_REQUIRED, count: 1, message: "ROLE"}]

  - name: transformFile/@TRANSFORMTYPE is missing
    patch: [{remove: "//transformFile/@TRANSFORMTYPE"}]
    expect: [{rule: METS_ATTRIBUTE_REQUIRED, count: 1, message: "TRANSFORMTYPE"}]

  - name: transformFile/@TRANSFORMALGORITHM is missing
    patch: [{remove: "//transformFile/@TRANSFORMALGORITHM"}]
    expect: [{rule: METS_ATTRIBUTE_REQUIRED, count: 1, message: "TRANSFORMALGORITHM"}]

  - name: transformFile/@TRANSFORMORDER is missing
    patch: [{remove: "//transformFile/@TRANSFORMORDER"}]
    expect: [{rule: METS_ATTRIBUTE_REQUIRED, count: 1, message: "TRANSFORMORDER"}]

  - name: par/area/@FILEID is missing
    patch: [{remove: "//par/area/@FILEID"}]
    expect: [{rule: METS_ATTRIBUTE_REQUIRED, count: 1, message: "FILEID"}]

  - name: smLink/@xlink:from is missing
    patch: [{remove: "//smLink/@xlink:from"}]
    expect: [{rule: METS_ATTRIBUTE_REQUIRED, count: 1, message: "xlink:from"}]

  - name: smLink/@xlink:to is missing
    patch: [{remove: "//smLink/@xlink:to"}]
    expect: [{rule: METS_ATTRIBUTE_REQUIRED, count: 1, message: "xlink:to"}]

  - name: smLocatorLink[1]/@xlink:href is missing
    patch: [{remove: "//smLocatorLink[1]/@xlink:href"}]
    expect: [{rule: METS_ATTRIBUTE_REQUIRED, count: 1, message: "xlink:href"}]
