# What each parent brings. SIARD_19 remarks on the name of the example's SIARD file in every case.
profile: cits-siard-1.0-sip-2.2.0
package: ../../../examples/harbour
rules: [METS_*, CSIP*, SIP*, SIARD_*]
cases:
  - name: the example conforms
    expect: [SIARD_19]

  - name: from CITS SIARD, its URL in place of the SIP's
    patch:
      - {set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP-v2-2-0.xml}
    expect:
      - SIARD_19
      - {rule: SIARD_5, severity: error}
      - {rule: SIP2, outcome: disabled}

  - name: from SIP 2.2.0, a submitter must have a name
    rules: [SIP*]
    patch:
      - {remove: "//agent[@TYPE='ORGANIZATION']/name"}
    expect:
      - {rule: SIP18, severity: error}

  - name: from CSIP 2.2.0, an unregistered media type is only a warning
    patch:
      - &type {set: "//file[@ID='rep1-data-0']/@MIMETYPE", to: application/x-siard, in: representations/rep1/METS.xml}
    expect:
      - SIARD_19
      - {rule: CSIP68, severity: warning}

  - name: on CSIP 2.1.0 it is an error
    profile: cits-siard-1.0
    patch: [*type]
    expect:
      - SIARD_19
      - {rule: CSIP68, severity: error}
