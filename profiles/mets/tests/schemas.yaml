# The schemas here are small stand-ins, since the published ones are no part of the project.
profile: mets
rules: [METS_XSD, METS_SCHEMA_*]
cases:
  - name: without a schema the other rules have said all
    files:
      METS.xml: &mets |
        <mets xmlns="http://www.loc.gov/METS/" xmlns:x="urn:extension" x:COPIES="2">
          <structMap><div/></structMap>
        </mets>
    expect:
      - {rule: METS_XSD, outcome: not-applicable}

  - name: a wrapped METS needs the schema
    files: {METS.xml: *mets}
    patch:
      - {before: /mets/structMap, xml: '<dmdSec ID="a"><mdWrap MDTYPE="OTHER"><xmlData><mets/></xmlData></mdWrap></dmdSec>'}
    expect:
      - {rule: METS_XSD, outcome: not-checked}

  - name: a carried schema is used, and is not a published one
    files: &package
      METS.xml: *mets
      representations/rep1/METS.xml: *mets
      schemas/any-name.xsd: |
        <schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://www.loc.gov/METS/">
          <element name="mets"/>
        </schema>
      schemas/extension.xsd: |
        <schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:extension">
          <attribute name="COPIES" type="int"/>
        </schema>
    expect:
      - {rule: METS_XSD, outcome: passed}
      - &unpublished {rule: METS_SCHEMA_PUBLISHED, severity: info, file: schemas/any-name.xsd, count: 1}

  - name: a layer can vouch for a schema
    profile: vouching.rules
    files: *package
    expect:
      - {rule: METS_SCHEMA_PUBLISHED, outcome: passed}

  - name: the schema of an extension cannot be used without that of METS
    files: *package
    patch:
      - {delete: schemas/any-name.xsd}
    expect:
      - {rule: METS_XSD, outcome: not-checked}

  - name: what an unpublished schema rejects is a warning that names it
    files: *package
    patch:
      - &variant
        add: representations/rep1/schemas/mets.xsd
        text: |
          <schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://www.loc.gov/METS/">
            <element name="mets"><complexType>
              <sequence><any processContents="skip"/></sequence>
              <attribute name="LOCALCODE" use="required"/><anyAttribute processContents="skip"/>
            </complexType></element>
          </schema>
    expect:
      - {rule: METS_XSD, severity: warning, count: 1, message: "`representations/rep1/schemas/mets.xsd`, which is not a"}
      - {rule: METS_SCHEMA_PUBLISHED, count: 2}

  - name: a published schema comes before a nearer one that is not
    profile: vouching.rules
    files: *package
    patch: [*variant]
    expect:
      - {rule: METS_XSD, outcome: passed}

  - name: the attributes of an extension are validated, in each METS file
    files: *package
    patch:
      - {edit: representations/rep1/METS.xml, find: '"2"', with: '"two"'}
    expect:
      - {rule: METS_XSD, severity: error, file: representations/rep1/METS.xml, line: 1, count: 1, message: "x:COPIES"}
      - *unpublished

  - name: a representation's own schema comes first
    files: *package
    patch:
      - add: representations/rep1/schemas/extension.xsd
        text: |
          <schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:extension">
            <attribute name="COPIES" type="date"/>
          </schema>
    expect:
      - {rule: METS_XSD, file: representations/rep1/METS.xml, count: 1}
      - *unpublished

  - name: a schema that allows anything hides no fault
    rules: [METS_ELEMENT_*, METS_XSD]
    files: *package
    patch:
      - {remove: /mets/structMap}
    expect:
      - {rule: METS_ELEMENT_REQUIRED, file: METS.xml, message: "`mets` has no `structMap`"}

  - name: a broken schema for METS is reported once, and that of the extension goes unused
    files: *package
    patch:
      - {edit: schemas/any-name.xsd, find: 'name="mets"', with: 'name="mets" xmlns:m="urn:m" type="m:missing"'}
    expect:
      - {rule: METS_XSD, outcome: not-checked}
      - {rule: METS_SCHEMA_USABLE, severity: warning, file: schemas/any-name.xsd, line: 2, count: 1, message: "`missing`"}

  - name: a broken schema for an extension is reported and left out
    files: *package
    patch:
      - {edit: schemas/extension.xsd, find: "</schema>", with: ""}
    expect:
      - {rule: METS_XSD, outcome: passed}
      - {rule: METS_SCHEMA_USABLE, file: schemas/extension.xsd, count: 1, message: "ends before its root element is closed"}
      - *unpublished
