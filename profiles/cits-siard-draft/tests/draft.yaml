# The example package follows 1.0.0. The first case's patches give it the values of the draft.
profile: cits-siard-draft
package: ../../../examples/harbour
rules: [CSIP*, SIP*, SIARD_?, "SIARD_1[0-6]", SIARD_2?*, SIARD_3?*]
cases:
  - name: a package of the draft
    patch:
      - &type {edit: METS.xml, find: citssiard_v1_0, with: CITS_SIARD}
      - &format {edit: METS.xml, find: SIARD_2.2, with: SIARD_2.1}
      - &url {set: /mets/@PROFILE, to: https://SIARD.dilcis.eu/profile/CITS_SIARD.xml}
      - &rep-type {edit: representations/rep1/METS.xml, find: citssiard_v1_0, with: CITS_SIARD}
      - &rep-format {edit: representations/rep1/METS.xml, find: SIARD_2.2, with: SIARD_2.1}
      - &rep-url
        set: /mets/@PROFILE
        to: https://SIARD.dilcis.eu/profile/CITS_SIARD_representation.xml
        in: representations/rep1/METS.xml
      - &version
        set: /siardArchive/@version
        to: "2.1"
        in: representations/rep1/data/harbour.siard!/header/metadata.xml
    expect:
      - {rule: SIARD_22, outcome: passed}
      - {rule: SIARD_23-lobs, outcome: not-applicable}

  - name: the same package fails 1.0.0 by its type and its URLs
    profile: cits-siard-1.0
    rules: [SIARD_?, "SIARD_1[0-6]"]
    patch: [*type, *format, *url, *rep-type, *rep-format, *rep-url, *version]
    expect: [SIARD_3, SIARD_5, SIARD_6, SIARD_10, SIARD_12]

  - name: a package of 1.0.0 fails the draft
    rules: [SIARD_?, "SIARD_1[0-6]"]
    expect: [SIARD_3, SIARD_5, SIARD_6, SIARD_10, SIARD_11, SIARD_12]

  - name: SIARD 2.2 is not known yet
    patch: [*type, *url, *rep-type, *rep-url]
    expect:
      - {rule: SIARD_7, message: "`SIARD_2.2`"}
      - {rule: SIARD_11, message: "`SIARD_2.2`"}

  - name: a SIARD file cannot be split yet
    rules: [SIARD_15]
    patch:
      - *rep-type
      - *rep-format
      - {move: representations/rep1/data/harbour.siard, to: representations/rep1/data/harbour.siard_part001}
    expect:
      - {rule: SIARD_15, severity: error}

  - name: one diagram is enough, in any folder
    rules: [SIARD_30*]
    patch:
      - {delete: documentation/database_diagrams}
      - {add: documentation/ER diagram.tif, text: x}
    expect:
      - {rule: SIARD_30, outcome: passed}

  - name: LOBs may be in any folder of the representation
    rules: &lob-rules [SIARD_7, SIARD_11, SIARD_22, SIARD_23-lobs]
    patch:
      - *rep-format
      - {move: representations/rep1/data/harbour_lobs, to: representations/rep1/lobs/harbour_lobs}
    expect:
      - {rule: SIARD_22, outcome: passed}

  - name: LOBs outside the representation are only a warning
    rules: *lob-rules
    patch:
      - *rep-format
      - {move: representations/rep1/data/harbour_lobs, to: harbour_lobs}
    expect:
      - {rule: SIARD_22, severity: warning, file: harbour_lobs}

  - name: LOBs on the producer's disk
    rules: *lob-rules
    patch:
      - *rep-format
      - set: /siardArchive/lobFolder
        to: file:///D:/export/harbour_lobs/
        in: representations/rep1/data/harbour.siard!/header/metadata.xml
    expect:
      - {rule: SIARD_22, severity: warning, message: relative path}

  - name: LOBs in a representation of their own
    rules: [SIARD_7, SIARD_11, SIARD_13, SIARD_15, SIARD_22, SIARD_23-lobs]
    patch:
      - *rep-format
      - &move {move: representations/rep1/data/harbour_lobs, to: representations/lobs/data/harbour_lobs}
      - &lobs-mets
        add: representations/lobs/METS.xml
        text: >
          <mets xmlns="http://www.loc.gov/METS/" xmlns:csip="https://DILCIS.eu/XML/METS/CSIPExtensionMETS"
          TYPE="Databases" csip:CONTENTINFORMATIONTYPE="CITS_SIARD" csip:OTHERCONTENTINFORMATIONTYPE="SIARD_lobs"/>
      - append: /mets/fileSec
        xml: >
          <fileGrp ID="lobs" USE="Representations/lobs"
          csip:CONTENTINFORMATIONTYPE="CITS_SIARD" csip:OTHERCONTENTINFORMATIONTYPE="SIARD_lobs"/>
    expect:
      - {rule: SIARD_23-lobs, outcome: passed}

  - name: that representation does not say what it is
    rules: *lob-rules
    patch: [*rep-format, *move]
    expect:
      - {rule: SIARD_22, severity: warning}
      - {rule: SIARD_23-lobs, severity: info, message: does not declare}

  - name: a representation of LOBs has none, and its group says otherwise
    rules: *lob-rules
    patch:
      - *rep-format
      - *lobs-mets
      - {append: /mets/fileSec, xml: '<fileGrp ID="lobs" USE="Representations/lobs"/>'}
    expect:
      - {rule: SIARD_23-lobs, message: has no data}
      - {rule: SIARD_23-lobs, message: missing}

  - name: the LOBs are not delivered
    rules: [SIARD_22]
    patch: [*type, *format, *url, *rep-type, *rep-format, *rep-url, *version, {delete: representations/rep1/data/harbour_lobs}]
    expect:
      - {rule: SIARD_22, severity: warning, count: 1, message: not in the package}
