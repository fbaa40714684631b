# Each case first makes a DIP of the SIP that the CSIP suites use. All rules are judged.
profile: dip-2.0.4
package: ../../csip-2.0.4/tests/ferry
cases:
  - name: a conforming DIP, whose representation is still as it was submitted
    patch:
      - &profile {set: /mets/@PROFILE, to: https://earkdip.dilcis.eu/profile/E-ARK-DIP.xml}
      - &type {set: /mets/metsHdr/@csip:OAISPACKAGETYPE, to: DIP}
    expect:
      - {rule: DIP1, outcome: manual}

  - name: the SIP as it came
    expect:
      - {rule: DIP2, severity: error}
      - {rule: DIP3, severity: error, file: METS.xml, count: 1}

  - name: the identifier is new
    params: {source-objids: ferry-sip ferry-aip}
    patch: [*profile, *type]
    expect:
      - {rule: DIP1, outcome: passed}

  - name: the identifier is that of the AIP
    params: {source-objids: ferry-sip ferry}
    patch: [*profile, *type]
    expect:
      - {rule: DIP1, severity: error, message: "`ferry`"}

  - name: a representation's description is superseded
    patch: [*profile, *type, {set: //dmdSec/@STATUS, to: SUPERSEDED, in: representations/rep1/METS.xml}]
    expect:
      - {rule: DIP4, severity: warning, file: representations/rep1/METS.xml}

  - name: the rules run without a representation METS
    rules: [DIP*]
    patch: [*profile, {delete: representations/rep1/METS.xml}]
    expect: [DIP3]

  - name: a reference to CSIP does not soften CSIP
    patch: [*profile, *type, {remove: /mets/fileSec/@ID}]
    expect:
      - {rule: CSIP59, severity: error}
