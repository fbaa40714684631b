profile: csip-2.0.4
package: ferry
rules: [CSIP*, REF_*]
cases:
  - name: there is no Documentation division
    patch: [{remove: '//div[@ID="docs-div"]'}]
    expect:
      - {rule: CSIP93, severity: warning}
      - {rule: CSIP96, severity: error}
      - {rule: CSIP116, severity: warning}
  - name: there are two Documentation divisions
    patch: [{after: '//div[@ID="docs-div"]', xml: '<div ID="more" LABEL="Documentation"/>'}]
    expect: [{rule: CSIP93, severity: warning}]
  - name: the Documentation division has no ID
    patch: [{remove: '//div[@ID="docs-div"]/@ID'}]
    expect: [{rule: CSIP94, severity: error}]
  - name: the Documentation division repeats an ID
    patch:
      - {set: /mets/metsHdr/@ID, to: twice}
      - {set: '//div[@ID="docs-div"]/@ID', to: twice}
    expect: [{rule: CSIP94, severity: error, message: "already used"}]
  - name: the Documentation division has another label
    patch: [{set: '//div[@ID="docs-div"]/@LABEL', to: Files}]
    expect:
      - {rule: CSIP93, severity: warning}
      - {rule: CSIP95, severity: error, message: "`Files`"}
  - name: the Documentation division has no label
    patch: [{remove: '//div[@ID="docs-div"]/@LABEL'}]
    expect:
      - {rule: CSIP93, severity: warning}
      - {rule: CSIP95, severity: error, message: missing}
  - name: the Documentation division has no pointer
    patch: [{remove: '//div[@ID="docs-div"]/fptr'}]
    expect:
      - {rule: CSIP96, severity: error}
      - {rule: CSIP116, severity: warning}
  - name: a pointer of the Documentation division has no FILEID
    patch: [{append: '//div[@ID="docs-div"]', xml: "<fptr/>"}]
    expect: [{rule: CSIP116, severity: error}]
  - name: a pointer of the Documentation division dangles
    patch: [{append: '//div[@ID="docs-div"]', xml: '<fptr FILEID="lost"/>'}]
    expect: [{rule: CSIP116, severity: error, message: "`lost`"}]
  - name: there is no Schemas division
    patch: [{remove: '//div[@ID="schemas-div"]'}]
    expect:
      - {rule: CSIP97, severity: warning}
      - {rule: CSIP100, severity: error}
      - {rule: CSIP118, severity: warning}
  - name: there are two Schemas divisions
    patch: [{after: '//div[@ID="schemas-div"]', xml: '<div ID="more" LABEL="Schemas"/>'}]
    expect: [{rule: CSIP97, severity: warning}]
  - name: the Schemas division has no ID
    patch: [{remove: '//div[@ID="schemas-div"]/@ID'}]
    expect: [{rule: CSIP98, severity: error}]
  - name: the Schemas division repeats an ID
    patch:
      - {set: /mets/metsHdr/@ID, to: twice}
      - {set: '//div[@ID="schemas-div"]/@ID', to: twice}
    expect: [{rule: CSIP98, severity: error, message: "already used"}]
  - name: the Schemas division has another label
    patch: [{set: '//div[@ID="schemas-div"]/@LABEL', to: Files}]
    expect:
      - {rule: CSIP97, severity: warning}
      - {rule: CSIP99, severity: error, message: "`Files`"}
  - name: the Schemas division has no label
    patch: [{remove: '//div[@ID="schemas-div"]/@LABEL'}]
    expect:
      - {rule: CSIP97, severity: warning}
      - {rule: CSIP99, severity: error, message: missing}
  - name: the Schemas division has no pointer
    patch: [{remove: '//div[@ID="schemas-div"]/fptr'}]
    expect:
      - {rule: CSIP100, severity: error}
      - {rule: CSIP118, severity: warning}
  - name: a pointer of the Schemas division has no FILEID
    patch: [{append: '//div[@ID="schemas-div"]', xml: "<fptr/>"}]
    expect: [{rule: CSIP118, severity: error}]
  - name: a pointer of the Schemas division dangles
    patch: [{append: '//div[@ID="schemas-div"]', xml: '<fptr FILEID="lost"/>'}]
    expect: [{rule: CSIP118, severity: error, message: "`lost`"}]
  - name: there is no Representations division
    patch: [{remove: '//div[@ID="content-div"]', in: representations/rep1/METS.xml}]
    expect:
      - {rule: CSIP101, severity: warning}
      - {rule: CSIP104, severity: error}
      - {rule: CSIP119, severity: warning}
  - name: there are two Representations divisions
    patch:
      - after: '//div[@ID="content-div"]'
        xml: '<div ID="more" LABEL="Representations"/>'
        in: representations/rep1/METS.xml
    expect: [{rule: CSIP101, severity: warning}]
  - name: the Representations division has no ID
    patch: [{remove: '//div[@ID="content-div"]/@ID', in: representations/rep1/METS.xml}]
    expect: [{rule: CSIP102, severity: error}]
  - name: the Representations division repeats an ID
    patch:
      - {set: /mets/metsHdr/@ID, to: twice, in: representations/rep1/METS.xml}
      - {set: '//div[@ID="content-div"]/@ID', to: twice, in: representations/rep1/METS.xml}
    expect: [{rule: CSIP102, severity: error, message: "already used"}]
  - name: the Representations division has another label
    patch: [{set: '//div[@ID="content-div"]/@LABEL', to: Files, in: representations/rep1/METS.xml}]
    expect:
      - {rule: CSIP101, severity: warning}
      - {rule: CSIP103, severity: error, message: "`Files`"}
  - name: the Representations division has no label
    patch: [{remove: '//div[@ID="content-div"]/@LABEL', in: representations/rep1/METS.xml}]
    expect:
      - {rule: CSIP101, severity: warning}
      - {rule: CSIP103, severity: error, message: missing}
  - name: the Representations division has no pointer
    patch: [{remove: '//div[@ID="content-div"]/fptr', in: representations/rep1/METS.xml}]
    expect:
      - {rule: CSIP104, severity: error}
      - {rule: CSIP119, severity: warning}
  - name: a pointer of the Representations division has no FILEID
    patch: [{append: '//div[@ID="content-div"]', xml: "<fptr/>", in: representations/rep1/METS.xml}]
    expect: [{rule: CSIP119, severity: error}]
  - name: a pointer of the Representations division dangles
    patch: [{append: '//div[@ID="content-div"]', xml: '<fptr FILEID="lost"/>', in: representations/rep1/METS.xml}]
    expect: [{rule: CSIP119, severity: error, message: "`lost`"}]
  - name: a pointer names a group of another kind
    patch: [{append: '//div[@ID="docs-div"]', xml: '<fptr FILEID="schemas"/>'}]
    expect:
      - {rule: CSIP96, severity: error}
      - {rule: CSIP116, severity: error}
  - name: a pointer names a file
    patch: [{append: '//div[@ID="docs-div"]', xml: '<fptr FILEID="docs-file"/>'}]
    expect: [{rule: CSIP116, severity: error, message: "is the ID of a `file`"}]
  - name: a misspelt pointer is one finding, though its group then has none
    patch: [{set: '//div[@ID="schemas-div"]/fptr/@FILEID', to: schema}]
    expect: [{rule: CSIP118, count: 1, message: "the nearest is `schemas`"}]
  - name: the schema pointer names the documentation group
    patch: [{set: '//div[@ID="schemas-div"]/fptr/@FILEID', to: docs}]
    expect:
      - {rule: CSIP100, count: 1, message: "whose `USE` is `Documentation`"}
      - {rule: CSIP118, count: 1, severity: error}
  - name: a content pointer names the schema group
    patch: [{append: //structMap/div, xml: '<div ID="more" LABEL="Representations"><fptr FILEID="schemas"/></div>'}]
    expect:
      - {rule: CSIP104, count: 1, severity: error}
      - {rule: CSIP119, count: 1, severity: error}
  - name: the content pointer stands in the Metadata division
    patch:
      - {remove: //fptr, in: representations/rep1/METS.xml}
      - {append: '//div[@LABEL="Metadata"]', xml: '<fptr FILEID="content"/>', in: representations/rep1/METS.xml}
    expect: [{rule: CSIP104, severity: error}, {rule: CSIP119, severity: warning}]
  - name: the documentation pointer stands in the main division
    patch: [{remove: '//div[@ID="docs-div"]/fptr'}, {before: '//div[@LABEL="Metadata"]', xml: '<fptr FILEID="docs"/>'}]
    expect: [{rule: CSIP96, severity: error}, {rule: CSIP116, severity: warning}]
  - name: pointers to a group and to a file stand deeper in their division
    patch:
      - {replace: '//div[@ID="docs-div"]/fptr', xml: '<div><fptr FILEID="docs"/><fptr FILEID="docs-file"/></div>'}
    expect: []
  - name: a pointer deep in a division names a group of another kind
    patch: [{append: '//div[@ID="docs-div"]', xml: '<div><div><fptr FILEID="schemas"/></div></div>'}]
    expect: [{rule: CSIP96, severity: error}, {rule: CSIP116, severity: error}]
