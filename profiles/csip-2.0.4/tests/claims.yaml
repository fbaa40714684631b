profile: csip-2.0.4
package: ferry
rules: [CSIP_VERSION]
cases:
  - name: a SIP that is checked as plain CSIP is told so
    expect:
      - {rule: CLAIMED_PACKAGE_TYPE, outcome: not-checked}
      - {rule: CLAIMED_SPECIFICATION, outcome: not-applicable}
  - name: a SIP is held to the SIP rules
    profile: sip-2.0.4
    expect: [{rule: CLAIMED_PACKAGE_TYPE, outcome: not-applicable}]
  - name: no specification is about an AIU
    patch: [{set: "//@csip:OAISPACKAGETYPE", to: AIU}]
    expect: [{rule: CLAIMED_PACKAGE_TYPE, outcome: not-applicable}]
  - name: a content information type has no rules
    patch: [{set: '//fileGrp[@ID="rep1"]/@csip:CONTENTINFORMATIONTYPE', to: citsgeospatial_v3_0}]
    expect: &unchecked [{rule: CLAIMED_SPECIFICATION, outcome: not-checked}]
  - name: another content information type has no rules
    patch:
      - {set: "/mets/@csip:CONTENTINFORMATIONTYPE", to: OTHER, in: representations/rep1/METS.xml}
      - {set: "/mets/@csip:OTHERCONTENTINFORMATIONTYPE", to: GTFS, in: representations/rep1/METS.xml}
    expect: *unchecked
  - name: a version has no rules
    patch: [{set: /mets/@PROFILE, to: https://earkcsip.dilcis.eu/profile/E-ARK-CSIP-v2-3-0.xml}]
    expect: *unchecked
  - name: a profile of the DILCIS Board has no rules
    patch: [{set: /mets/@PROFILE, to: https://citsehealth1.dilcis.eu/profile/E-ARK-eHealth1-ROOT.xml}]
    expect: *unchecked
  - name: a package of CSIP 2 has kept an old URL
    patch: &old [{set: /mets/@PROFILE, to: http://www.eark-project.com/METS/IP.xml}]
    expect: []
  - name: a package is from before CSIP 2
    patch: [*old, {remove: "//@csip:*"}]
    expect: [{rule: CSIP_VERSION, severity: error, count: 1, message: before CSIP 2}]
