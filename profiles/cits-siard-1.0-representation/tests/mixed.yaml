# A database in a package of another content type.
profile: [sip-2.1.0, cits-siard-1.0-representation]
package: ../../../examples/harbour
rules: [CSIP*, SIP*, SIARD_*]
cases:
  - name: the package need not be one of databases
    patch:
      - &mixed
        - {set: /mets/@TYPE, to: Mixed}
        - {set: /mets/@csip:CONTENTINFORMATIONTYPE, to: MIXED}
        - {set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP.xml}
    expect:
      - SIARD_19
      - {rule: SIARD_10, outcome: passed}
      - {rule: SIARD_22, outcome: passed}

  - name: its database is opened
    patch: [*mixed, {add: representations/rep1/data/harbour.siard, text: not a database}]
    expect:
      - {rule: SIARD_16, severity: error}
      - {rule: SIARD_17, severity: warning}

  - name: a declared database has no METS
    rules: [SIARD_*]
    patch: [*mixed, {delete: representations/rep1/METS.xml}]
    expect:
      - {rule: SIARD_10, message: has no `METS.xml`}

  - name: CSIP's type for SIARD is no claim to CITS SIARD
    rules: [SIARD_*]
    patch:
      - *mixed
      - {set: "//fileGrp[@ID='ip-rep1']/@csip:CONTENTINFORMATIONTYPE", to: SIARD2}
      - {remove: //@csip:OTHERCONTENTINFORMATIONTYPE}
      - {set: /mets/@csip:CONTENTINFORMATIONTYPE, to: SIARD2, in: representations/rep1/METS.xml}
      - {remove: "//@csip:OTHERCONTENTINFORMATIONTYPE | /mets/@PROFILE", in: representations/rep1/METS.xml}
    expect:
      - {rule: SIARD_10, outcome: passed}
      - {rule: SIARD_12, outcome: not-applicable}
      - {rule: SIARD_17, outcome: passed}
