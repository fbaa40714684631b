profile: siard-preservation
files:
  a.siard!/: {from: museum}
rules: [PRES_6.7]
cases:
  - name: formats that are accepted, that are not, and that are not known
    patch:
      - add: a.siard!/content/schema0/table0/table0.xml
        text: >-
          <table><row><c3>Any text</c3><c4>89504E470D0A1A0A</c4></row><row><c4 file="content/a.bin"/></row>
          <row><c4>504B0304</c4></row><row><c4>0102</c4></row><row><c4/></row></table>
      - {add: a.siard!/content/a.bin, base64: UEsDBA==}
    expect:
      - {rule: PRES_6.7, severity: warning, count: 1, message: 'has `application/zip` in 2 of its LOBs, first in row 2'}
      - {rule: PRES_6.7, severity: warning, count: 1, message: has no known format in 1 of}

  # Without `content/`, the digest covers no byte.
  - name: no digest from the catalogue
    rules: &digest [PRES_6.5]
    expect: [{rule: PRES_6.5, outcome: manual}]
  - name: the catalogue's digest, in another spelling
    rules: *digest
    params: {catalogue-digests: "0123, MD5D41D8CD98F00B204E9800998ECF8427E"}
    patch: &tableless [{delete: a.siard!/content}, {remove: //tables, in: &metadata a.siard!/header/metadata.xml}]
    expect: [{rule: PRES_6.5, outcome: passed}]
  - name: a digest that metadata.xml declares, but the data do not have
    rules: *digest
    params: {catalogue-digests: 00112233445566778899AABBCCDDEEFF}
    patch: *tableless
    expect: [{rule: PRES_6.5, severity: error, message: is `d41d8cd98f00b204e9800998ecf8427e`}]
  - name: a file without a digest
    rules: *digest
    params: {catalogue-digests: 00112233445566778899AABBCCDDEEFF}
    patch: [{remove: //messageDigest, in: *metadata}]
    expect: [{rule: PRES_6.5, severity: error, message: no `messageDigest`}]
