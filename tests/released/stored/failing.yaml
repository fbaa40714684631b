profile: base.rules
package: package
cases:
  - name: a miss, a wrong outcome and a false alarm
    expect:
      - {rule: BASE_ID, severity: error, file: METS.xml, line: 1, count: 1, message: absent}
      - {rule: BASE_HEADER, outcome: failed}
      - {rule: BASE_GROUP, outcome: manual}
