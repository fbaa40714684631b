profile: csip-2.0.4
package: ferry
rules: [CSIP*, REF_*]
cases:
  - name: there is no structural map
    patch: [{remove: //structMap}]
    expect: [{rule: CSIP80, severity: error}]
  - name: no map is labelled CSIP
    patch: [{set: //structMap/@LABEL, to: csip}]
    expect:
      - {rule: CSIP80, severity: error}
      - {rule: CSIP82, severity: error, message: "`csip`"}
  - name: a logical map without IDs may be added
    patch: [{after: //structMap, xml: '<structMap TYPE="LOGICAL"><div><div LABEL="Summer"/></div></structMap>'}]
    expect: []
  - name: the map has no TYPE
    patch: [{remove: //structMap/@TYPE}]
    expect: [{rule: CSIP81, severity: error}]
  - name: the map has a wrong TYPE
    patch: [{set: //structMap/@TYPE, to: physical}]
    expect: [{rule: CSIP81, severity: error, message: "`physical`"}]
  - name: the map has no ID
    patch: [{remove: //structMap/@ID}]
    expect: [{rule: CSIP83, severity: error}]
  - name: the map repeats an ID
    patch:
      - {set: /mets/metsHdr/@ID, to: twice}
      - {set: //structMap/@ID, to: twice}
    expect: [{rule: CSIP83, severity: error, message: "already used"}]
  - name: the map has no division
    patch: [{remove: //structMap/div}]
    expect: [{rule: CSIP84, severity: error}]
  - name: the main division has no ID
    patch: [{remove: //structMap/div/@ID}]
    expect: [{rule: CSIP85, severity: error}]
  - name: the main division repeats an ID
    patch:
      - {set: /mets/metsHdr/@ID, to: twice}
      - {set: //structMap/div/@ID, to: twice}
    expect: [{rule: CSIP85, severity: error, message: "already used"}]
  - name: the main division has no LABEL
    patch: [{remove: //structMap/div/@LABEL}]
    expect: [{rule: CSIP86, severity: error}]
  - name: the main division has a wrong LABEL
    patch: [{set: //structMap/div/@LABEL, to: barge}]
    expect: [{rule: CSIP86, severity: error, message: "`barge`"}]
  - name: there is no Metadata division
    patch: [{remove: '//div[@LABEL="Metadata"]'}]
    expect:
      - {rule: CSIP88, severity: error}
      - {rule: CSIP90, severity: error}
  - name: there are two Metadata divisions
    patch: [{after: '//div[@LABEL="Metadata"]', xml: '<div ID="more" LABEL="Metadata"/>'}]
    expect:
      - {rule: CSIP88, severity: error}
      - {rule: CSIP90, severity: error}
  - name: the Metadata division is labelled in lower case
    patch: [{set: '//div[@LABEL="Metadata"]/@LABEL', to: metadata}]
    expect:
      - {rule: CSIP88, severity: error}
      - {rule: CSIP90, severity: error, message: "is `metadata`"}
  - name: a second Metadata division is labelled in lower case
    patch: [{after: '//div[@LABEL="Metadata"]', xml: '<div ID="more" LABEL="metadata"/>'}]
    expect: [{rule: CSIP90, severity: error, message: "2 divisions"}]
  - name: the Metadata division has no ID
    patch: [{remove: '//div[@LABEL="Metadata"]/@ID'}]
    expect: [{rule: CSIP89, severity: error}]
  - name: the Metadata division repeats an ID
    patch:
      - {set: /mets/metsHdr/@ID, to: twice}
      - {set: '//div[@LABEL="Metadata"]/@ID', to: twice}
    expect: [{rule: CSIP89, severity: error, message: "already used"}]
  - name: the Metadata division has no ADMID
    patch: [{remove: '//div[@LABEL="Metadata"]/@ADMID'}]
    expect: [{rule: CSIP91, severity: error, message: "`licence`, `premis`"}]
  - name: ADMID leaves a section out
    patch: [{set: '//div[@LABEL="Metadata"]/@ADMID', to: premis}]
    expect: [{rule: CSIP91, severity: error, message: "`licence`"}]
  - name: ADMID lists something else
    patch: [{set: '//div[@LABEL="Metadata"]/@ADMID', to: "licence premis dc"}]
    expect: [{rule: CSIP91, severity: warning, message: "`dc`"}]
  - name: ADMID lists a section twice
    patch: [{set: '//div[@LABEL="Metadata"]/@ADMID', to: "licence premis premis"}]
    expect: [{rule: CSIP91, severity: warning, message: "more than once"}]
  - name: the Metadata division has no DMDID
    patch: [{remove: '//div[@LABEL="Metadata"]/@DMDID'}]
    expect: [{rule: CSIP92, severity: error, message: "`dc`"}]
  - name: DMDID lists something else
    patch: [{set: '//div[@LABEL="Metadata"]/@DMDID', to: "dc premis"}]
    expect: [{rule: CSIP92, severity: warning, message: "`premis`"}]
  - name: DMDID lists a section twice
    patch: [{set: '//div[@LABEL="Metadata"]/@DMDID', to: "dc dc"}]
    expect: [{rule: CSIP92, severity: warning, message: "more than once"}]
  - name: superseded sections are not listed
    patch:
      - {set: //dmdSec/@STATUS, to: SUPERSEDED}
      - {set: //rightsMD/@STATUS, to: SUPERSEDED}
      - {remove: '//div[@LABEL="Metadata"]/@DMDID'}
      - {set: '//div[@LABEL="Metadata"]/@ADMID', to: premis}
    expect:
      - {rule: CSIP91, severity: error}
      - {rule: CSIP92, severity: error}
  - name: a METS without metadata has no Metadata division
    patch:
      - {remove: '//dmdSec | //digiprovMD | //div[@LABEL="Metadata"]', in: representations/rep1/METS.xml}
      - {append: //amdSec, xml: '<techMD ID="technical"/>', in: representations/rep1/METS.xml}
    rules: [CSIP88, CSIP90]
    expect: [{rule: CSIP88, severity: warning}, {rule: CSIP90, severity: warning}]
  - name: a METS without metadata has one Metadata division
    patch: [{remove: //dmdSec | //amdSec}]
    rules: [CSIP88, CSIP90]
    expect: []
  - name: a METS without metadata has two Metadata divisions
    patch: [{remove: //dmdSec | //amdSec}, {after: '//div[@LABEL="Metadata"]', xml: '<div LABEL="Metadata"/>'}]
    rules: [CSIP88, CSIP90]
    expect: [{rule: CSIP88, severity: error}, {rule: CSIP90, severity: error}]
