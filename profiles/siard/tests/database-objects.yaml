# Sections 5.14 to 5.19.
profile: siard
files:
  a.siard!/header: {from: library/header}
rules: [M_*]
cases:
  - name: a view without columns
    patch: [{remove: '//view/columns', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.14-1, severity: error, message: 'lacks columns'}]
  - name: two views of one name
    patch:
      - {after: '//view', xml: '<view><name>CATALOGUE</name><columns><column><name>A</name><type>INT</type></column></columns></view>', in: a.siard!/header/metadata.xml}
    expect: [{rule: M_5.14-1, severity: warning, message: 'two views'}]
  - name: a view's row count is no number
    patch: [{set: '//view/rows', to: 'some', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.14-1, severity: error, message: '`some`'}]
  - name: a view with two columns of one name
    patch:
      - {after: '//view//column', xml: '<column><name>CODE</name><type>INT</type></column>', in: a.siard!/header/metadata.xml}
    expect: [{rule: M_5.14-1, severity: warning, message: 'two columns'}]
  - name: a view with a column of an undeclared type
    patch: [{set: '//view//typeName', to: 'ISSN', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.14-1, severity: warning, message: '`COMMON.ISSN`'}]
  - name: a routine without a specific name
    patch: [{remove: '//specificName', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.15-1, severity: error, message: 'lacks specificName'}]
  - name: an overloaded routine
    patch:
      - {after: '//routine', xml: '<routine><specificName>WITHDRAW_2</specificName><name>WITHDRAW</name></routine>', in: a.siard!/header/metadata.xml}
    expect: []
  - name: two routines of one specific name
    patch:
      - {after: '//routine', xml: '<routine><specificName>WITHDRAW_1</specificName><name>LEND</name></routine>', in: a.siard!/header/metadata.xml}
    expect: [{rule: M_5.15-1, severity: warning, message: '`WITHDRAW_1`'}]
  - name: a parameter without a mode
    patch: [{remove: '//parameter[1]/mode', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.16-1, severity: error, message: 'lacks mode'}]
  - name: a parameter with an unknown mode
    patch: [{set: '//parameter[1]/mode', to: 'BOTH', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.16-1, severity: warning, message: '`BOTH`'}]
  - name: a parameter's cardinality is no number
    patch: [{set: '//parameter/cardinality', to: 'ten', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.16-1, severity: error, message: '`ten`'}]
  - name: a parameter without a type
    patch: [{remove: '//parameter/type', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.16-1, severity: error, message: 'needs either'}]
  - name: a parameter of a proprietary type
    patch: [{set: '//parameter/type', to: 'NUMBER', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.16-1, severity: error, message: '`NUMBER`'}]
  - name: a parameter of an undeclared type
    patch: [{set: '//parameter/typeName', to: 'ISSN', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.16-1, severity: warning, message: '`COMMON.ISSN`'}]
  - name: a user without a name
    patch: [{remove: '//user/name', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.17-1, severity: error, message: 'lacks name'}]
  - name: a user listed twice
    patch: [{after: '//user', xml: '<user><name>DESK</name></user>', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.17-1, severity: warning, message: '`DESK`'}]
  - name: a role without an administrator
    patch: [{remove: '//admin', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.18-1, severity: error, message: 'lacks admin'}]
  - name: a role listed twice
    patch: [{after: '//role', xml: '<role><name>READER</name><admin/></role>', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.18-1, severity: warning, message: '`READER`'}]
  - name: a privilege without a grantee
    patch: [{remove: '//grantee', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.19-1, severity: error, message: 'lacks grantee'}]
  - name: a privilege with an unknown option
    patch: [{set: '//option', to: 'ALL', in: a.siard!/header/metadata.xml}]
    expect: [{rule: M_5.19-1, severity: error, message: '`ALL`'}]
