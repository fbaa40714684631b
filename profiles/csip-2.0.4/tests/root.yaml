profile: csip-2.0.4
package: ferry
rules: [CSIP*, REF_*]
cases:
  - name: the package conforms
    expect: []
  - name: there is no OBJID
    patch: [{remove: /mets/@OBJID}]
    expect: [{rule: CSIP1, severity: error}]
  - name: the OBJID is empty
    patch: [{set: /mets/@OBJID, to: ""}]
    expect: [{rule: CSIP1, severity: error, message: empty}]
  - name: the OBJID is not the root folder's name
    patch:
      - {set: /mets/@OBJID, to: barge}
      - {set: //structMap/div/@LABEL, to: barge}
    expect:
      - {rule: CSIP1, severity: warning}
      - {rule: CSIPSTR2, severity: warning}
  - name: the OBJID is not the representation folder's name
    patch:
      - {set: /mets/@OBJID, to: rep2, in: representations/rep1/METS.xml}
      - {set: //structMap/div/@LABEL, to: rep2, in: representations/rep1/METS.xml}
    expect: [{rule: CSIP1, severity: warning, file: representations/rep1/METS.xml}]
  - name: there is no TYPE
    patch: [{remove: /mets/@TYPE}]
    expect: [{rule: CSIP2, severity: error}]
  - name: the TYPE is misspelt
    patch: [{set: /mets/@TYPE, to: Dataset}]
    expect: [{rule: CSIP2, severity: error, message: "the nearest is `Datasets`"}]
  - name: the TYPE is OTHER without an OTHERTYPE
    patch: [{set: /mets/@TYPE, to: OTHER}]
    expect:
      - {rule: CSIP2, severity: error}
      - {rule: CSIP3, severity: warning}
  - name: the TYPE is OTHER with an OTHERTYPE
    patch:
      - {set: /mets/@TYPE, to: OTHER}
      - {set: "/mets/@csip:OTHERTYPE", to: Timetables}
    expect: []
  - name: the OTHERTYPE is in the vocabulary
    patch:
      - {set: /mets/@TYPE, to: OTHER}
      - {set: "/mets/@csip:OTHERTYPE", to: Other}
    expect: [{rule: CSIP3, severity: warning, message: "belongs in"}]
  - name: an OTHERTYPE stands beside another TYPE
    patch: [{set: "/mets/@csip:OTHERTYPE", to: Timetables}]
    expect: [{rule: CSIP3, severity: warning}]
  - name: the package METS has no csip:CONTENTINFORMATIONTYPE
    patch: [{remove: "/mets/@csip:CONTENTINFORMATIONTYPE"}]
    expect: [{rule: CSIP4, severity: warning}]
  - name: the package METS has a wrong csip:CONTENTINFORMATIONTYPE
    patch: [{set: "/mets/@csip:CONTENTINFORMATIONTYPE", to: SIARD3}]
    expect: [{rule: CSIP4, severity: error, message: "`SIARD3`"}]
  - name: a representation METS has no content information type
    patch: [{remove: "/mets/@csip:CONTENTINFORMATIONTYPE", in: representations/rep1/METS.xml}]
    expect: [{rule: CSIP4, severity: error, file: representations/rep1/METS.xml}]
  - name: the content information type is OTHER and not named
    patch: [{set: "/mets/@csip:CONTENTINFORMATIONTYPE", to: OTHER}]
    expect:
      - {rule: CSIP4, severity: warning}
      - {rule: CSIP5, severity: error}
  - name: the content information type is OTHER and named
    patch:
      - {set: "/mets/@csip:CONTENTINFORMATIONTYPE", to: OTHER}
      - {set: "/mets/@csip:OTHERCONTENTINFORMATIONTYPE", to: GTFS}
    expect: []
  - name: the other content information type is in the vocabulary
    patch:
      - {set: "/mets/@csip:CONTENTINFORMATIONTYPE", to: OTHER}
      - {set: "/mets/@csip:OTHERCONTENTINFORMATIONTYPE", to: ERMS}
    expect: [{rule: CSIP5, severity: info, message: "belongs in"}]
  - name: another content information type stands beside one from the vocabulary
    patch: [{set: "/mets/@csip:OTHERCONTENTINFORMATIONTYPE", to: GTFS}]
    expect: [{rule: CSIP5, severity: info}]
  - name: the METS has no PROFILE
    patch: [{remove: /mets/@PROFILE}]
    expect: [{rule: CSIP6, severity: error}]
  - name: the METS has a wrong PROFILE
    patch: [{set: /mets/@PROFILE, to: CSIP}]
    expect: [{rule: CSIP6, severity: error, message: "`CSIP`"}]
  - name: structural links are left to a person
    patch:
      - {after: //structMap, xml: '<structLink><smLink xlink:from="docs-div" xlink:to="rep1-div"/></structLink>'}
    expect: [{rule: REF_METS_1, outcome: manual}]
  - name: behaviours are left to a person
    patch: [{after: //structMap, xml: "<behaviorSec/>"}]
    expect: [{rule: REF_METS_2, outcome: manual}]
  - name: faults in several METS files are each reported in their own
    patch:
      - {remove: /mets/@TYPE}
      - {remove: /mets/@TYPE, in: representations/rep1/METS.xml}
    expect:
      - {rule: CSIP2, severity: error, file: METS.xml}
      - {rule: CSIP2, severity: error, file: representations/rep1/METS.xml}
  - name: a representation's content information type is empty
    patch: [{set: "/mets/@csip:CONTENTINFORMATIONTYPE", to: "", in: representations/rep1/METS.xml}]
    expect: [{rule: CSIP4, severity: error, count: 1}]
