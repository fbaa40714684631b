profile: dip-2.1.0
package: ../../csip-2.0.4/tests/ferry
cases:
  - name: the profile URL is that of 2.0.4, and CSIP 2.1.0 lies beneath
    patch:
      - {set: /mets/@PROFILE, to: https://earkdip.dilcis.eu/profile/E-ARK-DIP.xml}
      - &type {set: /mets/metsHdr/@csip:OAISPACKAGETYPE, to: DIP}
    expect:
      - {rule: CSIP86, outcome: disabled}

  - name: the URL of 2.2.0 is wrong
    patch: [*type, {set: /mets/@PROFILE, to: https://earkdip.dilcis.eu/profile/E-ARK-DIP-v2-2-0.xml}]
    expect: [DIP2]
