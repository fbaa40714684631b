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
      - {rule: METADATA_SCHEMA_USABLE, severity: error, file: *schema, message: "ends before its root element is closed"}

  - name: the schema is empty
    patch:
      - {add: *schema, text: ""}
    expect:
      - {rule: METADATA_SCHEMA_USABLE, severity: error, file: *schema}

  - name: the schema is for something else
    patch:
      - {add: *schema, text: '<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:a"/>'}
    expect:
      - {rule: METADATA_SCHEMA_USABLE, severity: error, file: *schema, message: "its target namespace is `urn:a`"}

  - name: an empty schema hides no text between elements
    patch:
      - {add: *schema, text: ""}
      - {edit: "representations/rep1/data/harbour.siard!/header/metadata.xml", find: "<users>", with: "<users>stray"}
    expect:
      - {rule: METADATA_SCHEMA_USABLE, severity: error, file: *schema}
      - {rule: M_5.0-1, severity: error, file: *schema, message: "no usable schema"}
      - {rule: M_5.0-1, severity: error, message: "`users` has text between its elements"}

  - name: the schema may be sound, but is past a limit
    patch:
      - add: *schema
        text: |
          <schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://www.bar.admin.ch/xmlns/siard/2/metadata.xsd">
            <simpleType name="t"><restriction base="string"><pattern value="\w{9999}"/></restriction></simpleType>
          </schema>
    expect:
      - {rule: METADATA_SCHEMA_USABLE, severity: warning, file: *schema, message: "beyond the limit for a schema"}
