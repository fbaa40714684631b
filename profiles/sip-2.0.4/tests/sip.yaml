profile: sip-2.0.4
package: ../../../examples/harbour
rules: [SIP*]
cases:
  - name: a conforming SIP
    patch:
      - {set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP.xml}
    expect: []

  - name: the rules run without a representation METS
    patch:
      - {delete: representations/rep1/METS.xml}
      - {set: //@csip:OAISPACKAGETYPE, to: DIP}
    expect:
      - {rule: SIP2}
      - {rule: SIP4}

  - name: a representation METS calls itself an AIP
    patch:
      - {set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP.xml}
      - {set: //@csip:OAISPACKAGETYPE, to: AIP, in: representations/rep1/METS.xml}
    expect:
      - {rule: SIP4, file: representations/rep1/METS.xml}

  - name: a representation METS need not name the submitter
    patch:
      - {set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP.xml}
      - {remove: "//agent[@TYPE='ORGANIZATION']", in: representations/rep1/METS.xml}
    expect: []

  - name: all four parties, and an agent that is none of them
    patch:
      - {set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP.xml}
      - after: "//agent[@TYPE='ORGANIZATION']"
        xml: '<agent ROLE="ARCHIVIST" TYPE="ORGANIZATION"><name>Example Harbour Office</name></agent>'
      - after: "//agent[last()]"
        xml: '<agent ROLE="CREATOR" TYPE="INDIVIDUAL"><name>Registrar</name><note>Pier 4</note></agent>'
      - after: "//agent[last()]"
        xml: '<agent ROLE="PRESERVATION" TYPE="ORGANIZATION"><name>Example City Archive</name></agent>'
      - after: "//agent[last()]"
        xml: '<agent ROLE="EDITOR" TYPE="OTHER"><name>Scanning service</name><note>A</note><note>B</note></agent>'
    expect: []

  - name: a submitter without a role gives one finding
    patch:
      - {set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP.xml}
      - {remove: "//agent[@TYPE='ORGANIZATION']/@ROLE"}
    expect:
      - {rule: SIP16, count: 1}

  - name: a submitter without a name is only remarked on
    patch:
      - {set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP.xml}
      - {remove: "//agent[@TYPE='ORGANIZATION']/name"}
    expect:
      - {rule: SIP18, severity: info}

  - name: a representation METS names only a contact
    patch:
      - {set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP.xml}
      - replace: "//agent[@TYPE='ORGANIZATION']"
        xml: '<agent ROLE="CREATOR" TYPE="INDIVIDUAL"><name>Registrar</name><note>Pier 4</note></agent>'
        in: representations/rep1/METS.xml
    expect: []

  - name: the profile URL is the one that commons-ip writes
    patch:
      - {set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP-v2-1-0.xml}
    expect:
      - {rule: SIP2, severity: warning, count: 1}

  - name: the profile URL is of an unknown version
    patch:
      - {set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP-v2-3-0.xml}
    expect:
      - {rule: CLAIMED_SPECIFICATION, outcome: not-checked}
