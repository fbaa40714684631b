# Values against their SQL types. The base has a code of four characters that is written with 14, an empty string,
# absent cells of columns without `nullable`, types from another schema and a negative interval.
profile: siard
files:
  a.siard!/: {from: ledger}
rules: [T_6.0-1, T_6.3-*]
cases:
  - name: the database as it is
    expect:
      - {rule: T_6.0-1, outcome: passed}
      - {rule: T_6.3-1, outcome: passed}
      - {rule: T_6.3-2, outcome: passed}
  - name: NULL in a NOT NULL column
    patch: [{edit: &entry a.siard!/content/schema1/table1/table1.xml, find: '<c1>3</c1>', with: ''}]
    expect: [{rule: T_6.0-1, file: *entry, line: 5, message: '`ID` in row 3 of `BOOKS.ENTRY` is NULL'}]
  - name: NULL in a NOT NULL attribute
    patch: [{edit: *entry, find: '<u1>Måsen</u1>', with: ''}]
    expect: [{rule: T_6.0-1, severity: error, count: 1, message: '`PAYER.NAME` in row 2'}]
  - name: an empty string is not NULL
    patch:
      - {edit: &metadata a.siard!/header/metadata.xml, find: 'CODE</typeName>', with: 'CODE</typeName><nullable>false</nullable>'}
    expect: [{rule: T_6.0-1, severity: error, count: 1, message: '`CODE` in row 3'}]
  - name: a day that does not exist
    patch: [{edit: *entry, find: '9999-12-31Z', with: '2023-02-29Z'}]
    expect: [{rule: T_6.0-1, severity: error, count: 1, message: '`2023-02-29Z`, which is no value of `DATE`'}]
  - name: a string too long for its distinct type
    patch: [{edit: *entry, find: '<c2></c2>', with: '<c2>ABCDE</c2>'}]
    expect: [{rule: T_6.0-1, severity: error, count: 1, message: length of 5 is too great for `VARCHAR(4)`}]
  - name: an item too long
    patch: [{edit: *entry, find: 'due', with: 'paid'}]
    expect: [{rule: T_6.0-1, severity: error, count: 1, message: '`TAGS[3]` in row 1'}]
  - name: an inline LOB too long
    patch: [{edit: *entry, find: 'CAFE', with: 'C0FFEE'}]
    expect: [{rule: T_6.0-1, severity: error, count: 1, message: '`PAYER.SEAL`'}]
  - name: a doubled backslash is one character in version 1.0
    patch:
      - {edit: *metadata, find: 'version="2.2"', with: 'version="1.0"'}
      - {edit: *entry, find: '\u005C', with: '\\'}
    expect: [{rule: T_6.0-1, outcome: passed}]
  - name: a name with an escape
    patch:
      - {edit: *metadata, find: '>ID<', with: '>I\u0020D<'}
      - {edit: *entry, find: '<c1>3<', with: '<c1>32768<'}
    expect: [{rule: T_6.0-1, severity: error, count: 1, message: '`I D` in row 3'}]
  - name: a number out of range
    patch: [{edit: *entry, find: '<c1>3<', with: '<c1>-32769<'}]
    expect: [{rule: T_6.0-1, severity: error, count: 1, message: outside the range of `SMALLINT`}]
  - name: a fraction in an integer
    patch: [{edit: *entry, find: '<c1>3<', with: '<c1>3.5<'}]
    expect: [{rule: T_6.0-1, severity: error, count: 1, message: more decimals}]
  - name: too many digits
    patch: [{edit: *entry, find: '999.99', with: '1000'}]
    expect: [{rule: T_6.0-1, severity: error, count: 1, message: more leading digits}]
  - name: too many decimals
    patch: [{edit: *entry, find: '999.99', with: '0.125'}]
    expect: [{rule: T_6.0-1, severity: error, count: 1, message: more decimals}]
  - name: an interval with minutes
    patch: [{edit: *entry, find: 'T4H', with: 'T4H30M'}]
    expect: [{rule: T_6.0-1, severity: error, count: 1, message: needs a field}]
  - name: more items than the cardinality
    patch: [{edit: *metadata, find: '<cardinality>3', with: '<cardinality>2'}]
    expect: [{rule: T_6.0-1, severity: error, count: 1, message: has 3 items}]
  - name: the greatest cardinality
    patch:
      - {edit: *metadata, find: '<cardinality>3', with: '<cardinality>2147483647'}
      - {edit: *entry, find: 'a3>', with: 'a999999999>'}
    expect: [{rule: T_6.0-1, outcome: passed}]
  - name: fractions in a bare DECIMAL
    patch: [{edit: *metadata, find: 'DECIMAL(5,2)', with: 'DECIMAL'}]
    expect: [{rule: T_6.0-1, severity: warning, count: 1, line: 3, message: has 2 values with more decimals}]
  - name: more fractional seconds than the default
    patch:
      - {edit: *metadata, find: 'INTERVAL DAY TO HOUR', with: 'TIMESTAMP'}
      - {edit: *entry, find: '-P3DT4H', with: '2020-01-01T00:00:00.123456789Z'}
    expect: [{rule: T_6.0-1, severity: warning, count: 1, message: 'is `TIMESTAMP`, but has 1 value with more decimals'}]
  - name: more days than the default
    patch: [{edit: *entry, find: 'P3D', with: 'P300D'}]
    expect: [{rule: T_6.0-1, severity: warning, count: 1, message: too large for the digits of its first field}]
  - name: an infinity
    patch:
      - {edit: *metadata, find: 'DECIMAL(5,2)', with: 'REAL'}
      - {edit: *entry, find: '999.99', with: 'INF'}
    expect: [{rule: T_6.0-1, severity: warning, count: 1, message: not a number}]
  - name: odd BIT values in version 1.0
    patch:
      - {edit: *metadata, find: 'version="2.2"', with: 'version="1.0"'}
      - {edit: *metadata, find: 'BLOB(2)', with: 'BIT(4)'}
      - {edit: *entry, find: 'CAFE', with: '1010'}
    expect: [{rule: T_6.0-1, severity: warning, count: 1, message: '`BIT(4)`'}]
  - name: a table that is cut off passes nothing
    patch: [{edit: *entry, find: '</table>', with: ''}]
    expect: [{rule: T_6.0-1, outcome: not-checked}]
  - name: a fault before the cut is still found
    patch:
      - {edit: *entry, find: '</table>', with: ''}
      - {edit: *entry, find: 'due', with: 'paid'}
    expect: [{rule: T_6.0-1, severity: error, count: 1, message: '`TAGS[3]`'}]
  - name: the year 10000
    patch: [{edit: *entry, find: '9999-12-31Z', with: '10000-01-01Z'}]
    expect: [{rule: T_6.3-1, severity: error, count: 1, line: 4}]
  - name: a zone other than UTC
    patch: [{edit: *entry, find: '9999-12-31Z', with: '2020-01-01+01:00'}]
    expect: [{rule: T_6.3-2, severity: error, count: 1}]
  - name: a date without Z
    patch: [{edit: *entry, find: '9999-12-31Z', with: '9999-12-31'}]
    expect: [{rule: T_6.3-2, severity: info, count: 1}]
  - name: a zone in version 2.0
    patch:
      - {edit: *metadata, find: 'version="2.2"', with: 'version="2.0"'}
      - {edit: *entry, find: '9999-12-31Z', with: '2020-01-01+01:00'}
    expect: [{rule: T_6.3-2, outcome: not-applicable}]

  # What SQL leaves open
  - name: a wider SMALLINT
    params: {siard-smallint-bits: 128}
    patch: [{edit: *entry, find: '<c1>3</c1>', with: '<c1>99999999999999999999999999</c1>'}]
  - name: a narrower SMALLINT
    params: {siard-smallint-bits: 2}
    expect: [{rule: T_6.0-1, count: 2, message: outside the range}]
  - name: a width that is none
    params: {siard-smallint-bits: 0}
    expect: [{rule: T_6.0-1, outcome: not-checked}]
  - name: other years
    params: {siard-first-year: 900, siard-last-year: 2100}
    expect: [{rule: T_6.3-1, count: 2, message: a year from 0900 to 2100}]
  - name: decimals for a bare DECIMAL
    params: {siard-default-decimal-digits: 2}
    patch: [{edit: *metadata, find: 'DECIMAL(5,2)', with: DECIMAL}]
