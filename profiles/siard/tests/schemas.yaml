profile: siard
package: ../../../examples/harbour
rules: [METADATA_SCHEMA_*]
cases:
  - name: the example's own schema is not a published one
    expect:
      - {rule: METADATA_SCHEMA_USABLE, outcome: passed}
      - rule: METADATA_SCHEMA_PUBLISHED
        severity: info
        file: &schema representations/rep1/data/harbour.siard!/header/metadata.xsd

  - name: a layer can vouch for a schema
    profile: vouching.rules
    expect:
      - {rule: METADATA_SCHEMA_PUBLISHED, outcome: passed}

  - name: the schema is cut off
    patch:
      - {add: *schema, text: "<schema>"}
    expect:
      - {rule: METADATA_SCHEMA_USABLE, severity: warning, file: *schema, message: "ends before its root element is closed"}
