# Section 3.3.
profile: siard
files:
  a.siard!/: {from: ledger}
rules: [G_3.3-*]
cases:
  - name: the database as it is
    expect:
      - {rule: G_3.3-1, outcome: passed}
      - {rule: G_3.3-3, outcome: passed}
      - {rule: G_3.3-4, outcome: passed}
      - {rule: G_3.3-2, outcome: manual}
  - name: escapes, tabs and line ends
    patch:
      - {edit: &note a.siard!/content/schema1/table3/table3.xml, find: 'Paid in full', with: 'a \u0020\u000b\u0085&#9;&#13;&#10;\uD83D\uDE00'}
      - {edit: &metadata a.siard!/header/metadata.xml, find: 'The harbour office', with: 'C:\u005Coffice'}
  - name: bytes that are not UTF-8
    patch: [{add: *note, base64: PHRhYmxlPjxyb3c+PGMxPuQ8L2MxPjwvcm93PjwvdGFibGU+}]
    expect:
      - {rule: G_3.3-1, severity: error, message: 'row 1 of `BOOKS.NOTE` cannot be decoded: found the byte 0xE4'}
  - name: half of a surrogate pair
    patch: [{edit: *note, find: 'Paid in full', with: '\uD83D'}]
    expect: [{rule: G_3.3-1, severity: error, count: 1}]
  - name: a replacement character
    patch: [{edit: *note, find: 'Paid in full', with: 'M&#xFFFD;sen'}]
    expect: [{rule: G_3.3-1, severity: warning, count: 1}]
  - name: a raw U+000B
    patch: [{edit: *note, find: 'Paid in full', with: "a\vb"}]
    expect: [{rule: G_3.3-3, severity: error, file: *note, line: 3, message: row 1 of `BOOKS.NOTE`}]
  - name: a raw U+0085
    patch: [{edit: *note, find: 'Paid in full', with: 'a&#x85;b'}]
    expect: [{rule: G_3.3-3, severity: warning, count: 1}]
  - name: a raw U+007F in the metadata
    patch: [{edit: *metadata, find: 'The harbour office', with: 'a&#x7F;'}]
    expect: [{rule: G_3.3-3, severity: warning, message: '`dataOwner`'}]
  - name: a bare backslash
    patch: [{edit: *note, find: 'Paid in full', with: 'C:\users'}]
    expect: [{rule: G_3.3-4, severity: error, count: 1, message: 'C:\users'}]
  - name: a doubled backslash
    patch: [{edit: *note, find: 'Paid in full', with: 'a\\b'}]
    expect: [{rule: G_3.3-4, severity: error, count: 1}]
  - name: a bare backslash in the metadata
    patch: [{edit: *metadata, find: 'The harbour office', with: 'C:\office'}]
    expect: [{rule: G_3.3-4, severity: warning, message: '`dataOwner`'}]
  - name: raw double spaces
    patch: [{edit: *note, find: 'Paid in full', with: 'Paid  in full'}]
    expect: [{rule: G_3.3-4, severity: warning, count: 1}]
  - name: doubled backslashes and spaces in version 1.0
    patch:
      - {edit: *metadata, find: 'version="2.2"', with: 'version="1.0"'}
      - {edit: *note, find: 'Paid in full', with: 'a\\  b'}
      - {edit: *metadata, find: 'The harbour office', with: 'C:\\office'}
    expect: [{rule: G_3.3-4, outcome: passed}]
