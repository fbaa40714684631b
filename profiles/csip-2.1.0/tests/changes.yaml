profile: csip-2.1.0
package: ../../csip-2.0.4/tests/ferry
rules: [CSIP*, REF_*]
cases:
  - name: the package conforms
    expect: []
  - name: the main division may have any label
    patch: [{set: //structMap/div/@LABEL, to: barge}]
    expect: []
  - name: OTHERTYPE may be OTHER
    patch:
      - {set: /mets/@TYPE, to: OTHER}
      - {set: "/mets/@csip:OTHERTYPE", to: Other}
    expect: []
  - name: a representation's label starts in lower case
    patch: [{set: '//div[@ID="rep1-div"]/@LABEL', to: representations/rep1}]
    expect: [{rule: CSIP107, severity: error}]
  - name: superseded sections need not be listed
    patch:
      - {set: //dmdSec/@STATUS, to: SUPERSEDED}
      - {set: //rightsMD/@STATUS, to: SUPERSEDED}
      - {remove: '//div[@LABEL="Metadata"]/@DMDID'}
      - {set: '//div[@LABEL="Metadata"]/@ADMID', to: premis}
    expect: []
  - name: ADMID may name the amdSec
    patch: [{set: '//div[@LABEL="Metadata"]/@ADMID', to: amd}]
    expect: []
  - name: the Metadata division has no ADMID
    patch: [{remove: '//div[@LABEL="Metadata"]/@ADMID'}]
    expect: [{rule: CSIP91, severity: warning, message: "`licence`, `premis`"}]
  - name: ADMID leaves a section out
    patch: [{set: '//div[@LABEL="Metadata"]/@ADMID', to: premis}]
    expect: [{rule: CSIP91, severity: warning, message: "`licence`"}]
  - name: ADMID lists something else
    patch: [{set: '//div[@LABEL="Metadata"]/@ADMID', to: "licence premis dc"}]
    expect: [{rule: CSIP91, severity: warning, message: "`dc`"}]
  - name: ADMID lists a section twice
    patch: [{set: '//div[@LABEL="Metadata"]/@ADMID', to: "licence premis premis"}]
    expect: [{rule: CSIP91, severity: warning, message: "more than once"}]
  - name: the Metadata division has no DMDID
    patch: [{remove: '//div[@LABEL="Metadata"]/@DMDID'}]
    expect: [{rule: CSIP92, severity: warning, message: "`dc`"}]
  - name: DMDID lists something else
    patch: [{set: '//div[@LABEL="Metadata"]/@DMDID', to: "dc premis"}]
    expect: [{rule: CSIP92, severity: warning, message: "`premis`"}]
  - name: DMDID lists a section twice
    patch: [{set: '//div[@LABEL="Metadata"]/@DMDID', to: "dc dc"}]
    expect: [{rule: CSIP92, severity: warning, message: "more than once"}]
  - name: an unregistered media type is still an error
    patch: [{set: '//fileGrp[@ID="docs"]/file/@MIMETYPE', to: image/x-exr}]
    expect: [{rule: CSIP68, severity: error}]
  - name: a folder's name may not yet map characters
    patch: [{set: /mets/@OBJID, to: "fer:ry"}]
    expect:
      - {rule: CSIP1, severity: warning}
      - {rule: CSIPSTR2, severity: warning}
