profile: siard-preservation
files:
  a.siard!/: {from: museum}
rules: [PRES_4*, PRES_5*, PRES_10*]
cases:
  - name: a database with keys, descriptions and a digest
    expect: [{rule: PRES_4.1, outcome: not-applicable}]
  - name: a table without a key
    patch: [{remove: //primaryKey, in: &metadata a.siard!/header/metadata.xml}]
    expect: [{rule: PRES_5.6-1, severity: warning, count: 1, message: '`HOUSE.EXHIBIT`'}]
  - name: tables without links
    patch: [{remove: //foreignKeys, in: *metadata}]
    expect: [{rule: PRES_5.6-2, severity: warning, message: 2 tables and no foreign key}]
  - name: one table needs no link
    patch: [{remove: '//table[2]', in: *metadata}]
    expect: [{rule: PRES_5.6-2, outcome: not-applicable}]
  - name: no digest
    patch: [{remove: //messageDigest, in: *metadata}]
    expect: [{rule: PRES_5.9, severity: warning}]
  - name: a digest with a type and no value
    patch: [{set: //digest, to: '', in: *metadata}]
    expect: [PRES_5.9]
  - name: the empty digest of version 1.0
    patch: [{replace: //messageDigest, xml: <messageDigest/>, in: *metadata}]
    expect: [PRES_5.9]
  - name: a digest as version 1.0 writes it
    patch: [{replace: //messageDigest, xml: <messageDigest>MD500112233445566778899AABBCCDDEEFF</messageDigest>, in: *metadata}]
  - name: a table without a description
    patch: [{remove: '//table[2]/description', in: *metadata}]
    expect: [{rule: PRES_10-1, severity: warning, count: 1, message: '`HOUSE.VISIT`'}]
  - name: a column with a blank description
    patch: [{set: '//column[name = "FEE"]/description', to: ' ', in: *metadata}]
    expect: [{rule: PRES_10-2, severity: warning, count: 1, message: column `FEE` of `HOUSE.VISIT`}]
  - name: placeholders
    patch: [{set: //dataOwner, to: (...), in: *metadata}, {set: '//table[1]/description', to: ' Unspecified', in: *metadata}]
    expect: [{rule: PRES_10-3, severity: warning, count: 2}]
