# printed-layer.sh supplies the profile and the package.
profile: ../city-archive.rules
package: generated
rules: [CITY_*, SIP*, SIARD_18, SIARD_30b]
cases:
  - name: the generated package is accepted
    expect:
      - {rule: CITY_1, outcome: passed}
      - {rule: CITY_3, outcome: passed}
      - {rule: CITY_4, outcome: manual}
      - {rule: SIP5, outcome: passed}
      - {rule: SIARD_30b, outcome: disabled}

  - name: a weak checksum in a representation METS
    patch:
      - {set: "(//file)[1]/@CHECKSUMTYPE", to: MD5, in: representations/rep1/METS.xml}
    expect:
      - {rule: CITY_1, severity: error, file: representations/rep1/METS.xml, count: 1, message: "SHA-256, SHA-512"}

  - name: a missing checksum type is one finding
    patch:
      - {remove: "(//file)[1]/@CHECKSUMTYPE"}
    expect:
      - {rule: CITY_1, count: 1, message: found none}

  - name: only large tables need a description
    patch:
      - {set: "//table[1]/rows", to: 11, in: &metadata representations/rep1/data/harbour.siard!/header/metadata.xml}
      - {set: "//table[2]/rows", to: 10, in: *metadata}
      - {remove: //table/description, in: *metadata}
    expect:
      - {rule: CITY_2, severity: warning, file: *metadata, count: 1}

  - name: a large table that is described
    patch:
      - {set: //table/rows, to: 11, in: *metadata}
    expect:
      - {rule: CITY_2, outcome: passed}

  - name: the largest size is a param
    params: {largest-file: 100000}
    expect:
      - {rule: CITY_3, severity: error, message: mets.xsd}

  - name: the validation report is a MUST
    patch:
      - {delete: representations/rep1/documentation/validation_report.txt}
    expect:
      - {rule: SIARD_18, severity: error}

  - name: the submission agreement is a MUST
    patch:
      - {remove: //altRecordID}
    expect:
      - {rule: SIP5, severity: error, count: 1}
