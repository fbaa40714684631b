# Each case first makes an AIP of the SIP that the CSIP suites use. All rules are judged.
profile: aip-2.2.0
package: ../../csip-2.0.4/tests/ferry
cases:
  - name: a conforming AIP, whose representation is still as it was submitted
    patch:
      - &profile {set: /mets/@PROFILE, to: https://earkdip.dilcis.eu/profile/E-ARK-AIP-v2-2-0.xml}
      - &type {set: /mets/metsHdr/@csip:OAISPACKAGETYPE, to: AIP}
      - &version {set: //digiprovMD/mdRef/@MDTYPEVERSION, to: "3.0"}
      - &pointer {after: //mptr, xml: '<fptr FILEID="rep1-file"/>'}
    expect:
      - {rule: AIPM1, outcome: manual}
      - {rule: AIPM7, outcome: passed}

  - name: the SIP as it came
    patch: [*pointer]
    expect:
      - {rule: AIPM2, severity: error}
      - {rule: AIPM3, severity: error, file: METS.xml, count: 1}
      - {rule: AIPM7, severity: warning, message: missing}

  - name: the identifier is the registered one
    params: {registered-objid: ferry}
    patch: [*profile, *type, *version, *pointer]
    expect:
      - {rule: AIPM1, outcome: passed}

  - name: the identifier has changed
    params: {registered-objid: boat}
    patch: [*profile, *type, *version, *pointer]
    expect:
      - {rule: AIPM1, severity: error, message: "`boat`"}

  - name: the rules run without a representation METS
    rules: [AIPM*]
    patch: [*profile, *version, {delete: representations/rep1/METS.xml}]
    expect: [AIPM3]

  - name: provenance in a representation alone is one finding
    rules: [AIPM*]
    patch: [*profile, *type, {remove: //digiprovMD}]
    expect:
      - {rule: AIPM5, severity: error}
      - {rule: AIPM6, outcome: not-applicable}

  - name: PREMIS 2 that is declared as 3
    patch:
      - *pointer
      - *profile
      - *type
      - *version
      - {add: metadata/preservation/premis.xml, text: '<premis xmlns="info:lc/xmlns/premis-v2" version="2.2"/>'}
    expect:
      - {rule: AIPM7, file: metadata/preservation/premis.xml, message: namespace}

  - name: PREMIS that is cut off
    rules: [AIPM*]
    patch: [*profile, *type, *version, {add: metadata/preservation/premis.xml, text: "<premis>"}]
    expect:
      - {rule: AIPM7, message: cannot be read}

  - name: superseded PREMIS may be older
    rules: [AIPM*]
    patch:
      - *profile
      - *type
      - *version
      - append: /mets/amdSec
        xml: '<digiprovMD ID="old" STATUS="SUPERSEDED"><mdRef MDTYPE="PREMIS" MDTYPEVERSION="2.2"/></digiprovMD>'
    expect: []
