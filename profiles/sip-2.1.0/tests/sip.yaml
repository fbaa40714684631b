profile: sip-2.1.0
package: ../../../examples/harbour
rules: [SIP*]
cases:
  - name: the profile URL is that of 2.0.4
    patch:
      - {set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP.xml}
    expect: []

  - name: the URL of 2.2.0 is wrong
    patch:
      - {set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP-v2-2-0.xml}
    expect:
      - {rule: SIP2}

  - name: CSIP 2.1.0 lies beneath
    patch:
      - {set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP.xml}
    expect:
      - {rule: CSIP86, outcome: disabled}
