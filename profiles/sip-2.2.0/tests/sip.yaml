profile: sip-2.2.0
package: ../../../examples/harbour
rules: [SIP*]
cases:
  - name: the profile URL carries the version
    patch:
      - {set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP-v2-2-0.xml}
    expect: []

  - name: the earlier URL is wrong
    patch:
      - {set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP.xml}
    expect:
      - {rule: SIP2, message: E-ARK-SIP-v2-2-0.xml}

  - name: a submitter without a name is an error
    patch:
      - {set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP-v2-2-0.xml}
      - {remove: "//agent[@TYPE='ORGANIZATION']/name"}
    expect:
      - {rule: SIP18, severity: error}

  - name: a preserver without a name is an error
    patch:
      - {set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP-v2-2-0.xml}
      - {after: "//agent[@TYPE='ORGANIZATION']", xml: '<agent ROLE="PRESERVATION" TYPE="ORGANIZATION"/>'}
    expect:
      - {rule: SIP29, severity: error}

  - name: the URL that commons-ip writes for 2.1.0 is wrong
    patch:
      - {set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP-v2-1-0.xml}
    expect:
      - {rule: SIP2, severity: error}
