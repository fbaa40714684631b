# Each ZIP file holds one METS.xml, whose OBJID is urn:uuid:1234.
profile: aip-2.1.0
package: ../../csip-2.0.4/tests/ferry
rules: [AIP*]
cases:
  - name: a division with both pointers
    rules: [AIP*, CSIP*, METS_*]
    patch:
      - {after: //mptr, xml: '<fptr FILEID="rep1-file"/>'}
    expect:
      - {rule: AIP3, outcome: passed}
      - {rule: AIP20, outcome: not-applicable}

  - name: a division as CSIP has it
    expect:
      - {rule: AIP3, severity: warning, count: 1}

  - name: the fptr names another file
    patch:
      - {after: //mptr, xml: '<fptr FILEID="docs-file"/>'}
    expect:
      - {rule: AIP3, severity: warning}

  - name: no division for the representation
    patch:
      - {remove: "//div[mptr]"}
    expect:
      - {rule: AIP3, severity: error, count: 1}

  - name: the container is named after the identifier
    package: urn+uuid+1234_v0.zip
    expect:
      - {rule: AIP20, outcome: passed}
      - {rule: AIP22, outcome: manual}
      - {rule: AIP27, outcome: passed}

  - name: the container has another name
    package: delivery.zip
    expect:
      - {rule: AIP20, message: "`delivery`"}
