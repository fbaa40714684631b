profile: dip-2.2.0
package: ../../csip-2.0.4/tests/ferry
cases:
  - name: the profile's own address
    patch:
      - &profile {set: /mets/@PROFILE, to: https://earkdip.dilcis.eu/profile/E-ARK-DIP-v2-2-0.xml}
      - &type {set: /mets/metsHdr/@csip:OAISPACKAGETYPE, to: DIP}
    expect: []

  - name: the URL that the requirement gives
    patch: [*type, {set: /mets/@PROFILE, to: https://earkdip.dilcis.eu/profile/E-ARK-DIP.xml}]
    expect: []

  - name: any other URL
    patch: [*type]
    expect:
      - {rule: DIP2, message: "E-ARK-DIP.xml` or `"}

  - name: CSIP 2.2.0 lies beneath
    patch: [*profile, *type, {set: "//file[@ID='docs-file']/@MIMETYPE", to: text/x-timetable}]
    expect:
      - {rule: CSIP68, severity: warning}
