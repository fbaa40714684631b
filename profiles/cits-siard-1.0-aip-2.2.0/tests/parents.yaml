# What each parent brings. SIARD_19 remarks on the name of the example's SIARD file in every case.
profile: cits-siard-1.0-aip-2.2.0
package: ../../../examples/harbour
rules: [METS_*, CSIP*, SIP*, AIPM*, SIARD_*]
cases:
  - name: an AIP needs neither a submitter nor an agreement
    patch:
      - &type {set: /mets/metsHdr/@csip:OAISPACKAGETYPE, to: AIP}
      - {remove: "//agent[@TYPE='ORGANIZATION']"}
      - {remove: "//file[@ID='ip-documentation-2']"}
      - {delete: documentation/submission_agreement.txt}
    expect:
      - SIARD_19
      - {rule: AIPM2, outcome: disabled}
      - {rule: SIARD_23, outcome: not-applicable}

  - name: its agents are not taken for the parties of a SIP
    patch:
      - *type
      - {after: "//agent[last()]", xml: '<agent ROLE="PRESERVATION" TYPE="OTHER"><name>Tape robot</name></agent>'}
    expect: [SIARD_19]

  - name: a SIP is not an AIP
    expect:
      - SIARD_19
      - {rule: AIPM3, severity: error}

  - name: the database is still checked
    patch: [*type, {set: /mets/@TYPE, to: Datasets}]
    expect:
      - SIARD_19
      - {rule: SIARD_2, severity: error}
