profile: csip-2.0.4
package: ferry
rules: [CSIP*, REF_*]
cases:
  - name: a METS in UTF-16 gives the same finding
    patch:
      - {delete: METS.xml}
      - {add: METS.xml, from: encodings/utf-16.xml}
    expect: [{rule: CSIP2, severity: error, message: "`Fähren`"}]
  - name: a METS in Latin-1 gives the same finding
    patch:
      - {delete: METS.xml}
      - {add: METS.xml, from: encodings/latin-1.xml}
    expect: [{rule: CSIP2, severity: error, message: "`Fähren`"}]
  - name: a METS with a BOM and CRLF gives the same finding
    patch:
      - {delete: METS.xml}
      - {add: METS.xml, from: encodings/bom-crlf.xml}
    expect: [{rule: CSIP2, severity: error, message: "`Fähren`"}]
  - name: a METS with other prefixes gives the same finding
    patch:
      - {delete: METS.xml}
      - {add: METS.xml, from: encodings/prefixes.xml}
    expect: [{rule: CSIP2, severity: error, message: "`Fähren`"}]
